export { UsageError } from '../command.js';
