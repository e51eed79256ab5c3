import type { MapPlan } from '../plan/plan.js';
import type { mapField } from './composed/maps.js';
import type { readMap, writeMap } from './generator/maps.js';

/** What the back ends do with a map. It comes with `mapOf`, so a bundle with no map is without it. */
export interface MapSupport {
  readonly mapField: typeof mapField;
  readonly writeMap: typeof writeMap;
  readonly readMap: typeof readMap;
}

export const mapSupportOf = (plan: MapPlan): MapSupport => plan.support as MapSupport;
