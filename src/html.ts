export { mount, type ProgressView } from './html/mount.js';
