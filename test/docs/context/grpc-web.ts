export { Counter } from './grpc.js';
