import type { Command } from '../command.js';

export const command: Command = () => Promise.reject(new Error('processhtml is not built yet'));
