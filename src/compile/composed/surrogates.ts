export { fromWire, toWire } from '../../types/conversions.js';
