// The inputs run as CommonJS, and esbuild joins them into one script. This file lets each module
// still learn its own place, by `import.meta`, `__dirname`, `__filename` or `require.resolve`.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';
import type * as TypeScript from 'typescript';

/** The name by which compiled code calls `placeOf`. */
export const PLACE_OF = '__protocontractPlaceOf';
/** The name by which TypeScript's output calls `require`, since the module may declare that one. */
export const REQUIRE = '__protocontractRequire';
const PLACE = '__protocontractPlace';

/** What the module at an absolute path can ask about itself. */
export function placeOf(filename: string): object {
  const { href: url } = pathToFileURL(filename);
  const { resolve: resolvePath } = createRequire(filename);
  const resolve = (specifier: string): string => {
    if (/^(\.{0,2}\/|\w+:)/.test(specifier)) return new URL(specifier, url).href;
    const found = resolvePath(specifier);
    return isAbsolute(found) ? pathToFileURL(found).href : `node:${found}`;
  };
  const folder = dirname(filename);
  return { meta: { url, filename, dirname: folder, resolve }, filename, folder, resolvePath };
}

/** esbuild replaces these only in code, and only where the module has not declared the name. */
export const ESBUILD_DEFINES = {
  'import.meta': `${PLACE}.meta`,
  __filename: `${PLACE}.filename`,
  __dirname: `${PLACE}.folder`,
  'require.resolve': `${PLACE}.resolvePath`,
};

/** Declares in each module the variable that `ESBUILD_DEFINES` refers to. */
export const ownPlacesPlugin: Esbuild.Plugin = {
  name: 'own-places',
  setup(build) {
    build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!/\b(meta|__filename|__dirname|resolve)\b/.test(source)) return undefined;
      // It shares the first line, so that errors keep their line numbers.
      const declaration = `var ${PLACE} = ${PLACE_OF}(${JSON.stringify(path)});`;
      return { contents: declaration + source.replace(/^\ufeff?#!/, '//'), loader: 'default' };
    });
  },
};

/** TypeScript leaves `import.meta` in its CommonJS output, where it is a syntax error. */
export function ownPlacesTransformer(
  ts: typeof TypeScript,
  path: string,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  return (context) => {
    const { factory } = context;
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
        const argument = factory.createStringLiteral(path);
        const place = factory.createCallExpression(
          factory.createIdentifier(PLACE_OF),
          [],
          [argument],
        );
        return factory.createPropertyAccessExpression(place, 'meta');
      }
      // A node that TypeScript has made, as for an import, has no position in the source.
      const isRequire =
        ts.isCallExpression(node) &&
        ts.isIdentifier(node.expression) &&
        node.expression.text === 'require' &&
        node.expression.pos < 0;
      if (!isRequire) return ts.visitEachChild(node, visit, context);
      return factory.createCallExpression(factory.createIdentifier(REQUIRE), [], node.arguments);
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
