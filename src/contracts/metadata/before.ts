/** Reflect as it was before reflect-metadata loaded, if another metadata polyfill was there. */
export const earlierReflect =
  'getMetadata' in Reflect ? Object.getOwnPropertyDescriptors(Reflect) : undefined;
