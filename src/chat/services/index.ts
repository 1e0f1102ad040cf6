import type { Destination } from '../options.js';
import { discord } from './discord.js';
import type { Service } from './service.js';
import { slack } from './slack.js';
import { telegram } from './telegram.js';

export const SERVICES: Readonly<Record<Destination['service'], Service>> = { slack, discord, telegram };
