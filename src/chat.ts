export type { ChatOptions } from './chat/options.js';
export { type ChatMessage, showInChat } from './chat/show-in-chat.js';
