export { type ProgressFeed, serveProgress } from './server/serve-progress.js';
