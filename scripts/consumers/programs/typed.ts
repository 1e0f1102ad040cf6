import { type Counter, formatLine, Manager, type Progress } from 'footlights';
import { showInChat } from 'footlights/chat';
import { mount } from 'footlights/html';
import { serveProgress } from 'footlights/server';
import { connect } from 'footlights/worker';
import { escapeText } from 'footlights/writer';

const manager = new Manager({ mode: 'off' });
const progress: Progress = manager ?? connect();
const counter: Counter = progress.counter({ desc: escapeText('日本語'), total: 3 });
counter.update(3);
console.log(formatLine({ desc: counter.desc, count: counter.count, format: '[{desc:8}] {n}' }));

export const frontEnds = [showInChat, mount, serveProgress];

// @ts-expect-error: the types are there, and have not become `any`.
export const misspelt = () => manager.counter({ totl: 1 });
