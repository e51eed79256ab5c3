import { invalidModel } from '../errors/errors.js';
import type { TypeExpression } from '../types/expressions.js';
import { isCollection, type MapPlan, type ValuePlan } from './plan.js';
import {
  canWritePacked,
  innerOmission,
  isGroup,
  itemSite,
  wrapIfAsked,
  type PlanValue,
  type Site,
} from './values.js';

export interface MapShape {
  readonly container: MapPlan['container'];
  readonly key: TypeExpression;
  readonly value: TypeExpression;
  readonly support: object;
}

/** An integer, an enum, a string, or a guid as text. */
function isMapKey(type: unknown, key: ValuePlan): boolean {
  const isOtherScalar = /^(bool|float|double|bytes|decimal|\w+only)$/;
  return key.kind === 'scalar' && !(typeof type === 'string' && isOtherScalar.test(type));
}

/** It is given `planValue`, since importing that would keep the planner in a precompiled bundle. */
export function planMap(shape: MapShape, site: Site, planValue: PlanValue): MapPlan {
  let key = planValue(shape.key, itemSite(site));
  let value = planValue(shape.value, itemSite(site));
  // As at the root, no member holds the items of an inner collection, so no level reaches them.
  const innerSite: Site = { ...itemSite(site), compatibilityLevel: 200 };
  // protobuf-net ignores both formats in a dictionary that it does not take for a protobuf map.
  if (isCollection(value)) {
    value = planValue(shape.value, innerSite);
  } else if (isMapKey(shape.key, key)) {
    key = planValue(shape.key, itemSite(site, site.options.keyFormat));
    value = planValue(shape.value, itemSite(site, site.options.valueFormat));
  }
  if (isCollection(key)) key = planValue(shape.key, innerSite);
  if (key.kind === 'boxed') {
    invalidModel(site.subject, "this type cannot be a map key. Use one such as 'string'");
  }
  // protobuf-net packs a list of numbers that is a key or a value of a dictionary, unasked.
  if (key.kind === 'list') key = { ...key, packed: canWritePacked(key.item) };
  if (value.kind === 'list') value = { ...value, packed: canWritePacked(value.item) };
  value = wrapIfAsked(value, site, false);
  const omitsZeros = site.dialect !== 'standard';
  return {
    kind: 'map',
    container: shape.container,
    support: shape.support,
    key,
    value,
    group: isGroup(site),
    isKeyOmitted: omitsZeros ? innerOmission(key) : undefined,
    isValueOmitted: omitsZeros ? innerOmission(value) : undefined,
  };
}
