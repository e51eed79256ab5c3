// The style that builds and runs in a project. It leaves the default only where that would fail,
// or for a style that the project's own code cannot tell from it.
import { basename, join, relative } from 'node:path';
import type { TsConfigJson } from 'get-tsconfig';
import { findProject, type Manifest, type Project } from './project.js';
import { DEFAULT_STYLE, StyleError, type Style } from './style.js';

type CompilerOptions = TsConfigJson.CompilerOptions;
type Fit = Omit<Style, 'int64'>;

/** They compile TypeScript with no tsconfig, and may keep each import as it is written. */
const COMPILERS = ['typescript', 'tsx', 'ts-node', '@swc/core', '@babel/core'];
/** They do not look for unit.ts when an import says './unit.js'. */
const LITERAL_RESOLVERS = ['next', 'expo', 'react-native', 'react-scripts', 'ts-node'];

const dependsOn = ({ dependencies, devDependencies }: Manifest, names: string[]): boolean =>
  names.some((name) => name in { ...dependencies, ...devDependencies });

/** Whether a script starts a program as `node main.ts`, which only strips the types. */
function stripsTypes({ scripts = {} }: Manifest): boolean {
  return [scripts.start, scripts.dev].some(
    (script = '') =>
      /(^|\s)node( +--\S+)* +\S+\.m?ts(\s|$)/.test(script) &&
      !/import|loader|require|transform-types/.test(script),
  );
}

function syntaxFor(options: CompilerOptions, manifest: Manifest): Style['syntax'] {
  if (options.erasableSyntaxOnly || stripsTypes(manifest)) return 'erasable';
  if (options.experimentalDecorators) return 'decorators';
  // Only tsc is sure to lower standard decorators, and not for ESNext.
  const isBundled = options.noEmit || options.moduleResolution === 'bundler';
  return isBundled || options.target === 'esnext' ? 'plain' : 'decorators';
}

function endingFor(
  options: CompilerOptions,
  { builds, manifest }: Project,
): Style['importExtension'] {
  const all = builds.map(({ config }) => config.compilerOptions ?? {});
  if (all.every((each) => each.allowImportingTsExtensions || each.rewriteRelativeImportExtensions))
    return 'ts';
  const isModule = manifest.type === 'module';
  const needsEndings = ({ module = 'esnext', noEmit, emitDeclarationOnly }: CompilerOptions) =>
    module.startsWith('node') ? isModule : module !== 'commonjs' && !noEmit && !emitDeclarationOnly;
  // Under webpack's ts-loader, tsc's modules never reach Node, unless they are a library's too.
  const isLoaded = dependsOn(manifest, ['ts-loader']) && !all.some((each) => each.declaration);
  if (isLoaded && !isModule) return 'none';
  if (all.some(needsEndings)) return 'js';
  const isBundled = options.noEmit && options.moduleResolution === 'bundler' && !isModule;
  return isBundled || dependsOn(manifest, LITERAL_RESOLVERS) ? 'none' : 'js';
}

function fitFor(project: Project): Fit {
  const { main, builds, manifest } = project;
  if (!main) {
    // A package.json with no dependencies may only mark a folder of some larger project.
    const hasOnlyNode =
      manifest.type === 'module' &&
      dependsOn(manifest, ['protocontract']) &&
      !dependsOn(manifest, COMPILERS);
    if (!hasOnlyNode && !stripsTypes(manifest)) return DEFAULT_STYLE;
    // It may run under `npx tsx` all the same, and look up the names of an enum's numbers.
    return { syntax: 'erasable', importExtension: 'ts', bigintLiterals: true, mirrorsEnums: true };
  }
  const options = main.config.compilerOptions ?? {};
  const bigintLiterals = !builds.some(({ config }) =>
    /^es([356]|201\d)$/.test(config.compilerOptions?.target ?? ''),
  );
  const isJavaScript = basename(main.path) === 'jsconfig.json';
  return {
    syntax: isJavaScript ? 'js' : syntaxFor(options, manifest),
    importExtension: isJavaScript ? 'js' : endingFor(options, project),
    bigintLiterals,
  };
}

function inspect(folder: string): { fit: Fit; reason: string; isCommonJs?: boolean } {
  try {
    const project = findProject(join(folder, 'generated.ts'));
    const reason = project.main
      ? `to suit ${relative('.', project.main.path)}`
      : 'since no tsconfig.json applies';
    return { fit: fitFor(project), reason, isCommonJs: project.manifest.type !== 'module' };
  } catch (error) {
    const reason = `since the project's settings cannot be read: ${(error as Error).message}`;
    return { fit: DEFAULT_STYLE, reason: reason.replace(/\.$/, '') };
  }
}

export interface Choice {
  readonly style: Style;
  /** Tells the user what was chosen and why. Undefined if there is nothing to say. */
  readonly note: string | undefined;
}

/**
 * @param folders Where the files land. Of several possible places, only what suits all is taken.
 * @param given The user's options, which win. Those that are undefined are chosen.
 */
export function chooseStyle(folders: readonly string[], given: Partial<Style>): Choice {
  const found = folders.map(inspect);
  let reason = found[0].reason;
  const choose = <Key extends keyof Fit>(key: Key): Style[Key] => {
    const values = new Set(found.map(({ fit }) => fit[key]));
    if (given[key] !== undefined) return given[key];
    if (values.size === 1) return [...values][0] as Style[Key];
    reason = 'since the output may be for any of several projects';
    return DEFAULT_STYLE[key];
  };
  const syntax = choose('syntax');
  if (syntax === 'js' && given.importExtension === 'ts') {
    if (given.syntax) throw new StyleError('The js syntax writes no .ts files to import');
    return chooseStyle(folders, { ...given, syntax: 'erasable' });
  }
  const style: Style = {
    syntax,
    int64: given.int64 ?? DEFAULT_STYLE.int64,
    importExtension: syntax === 'js' ? (given.importExtension ?? 'js') : choose('importExtension'),
    bigintLiterals: choose('bigintLiterals'),
    mirrorsEnums: !given.syntax && syntax === 'erasable' && choose('mirrorsEnums'),
  };
  const ending =
    style.importExtension === 'none' ? 'no ending' : `the ending .${style.importExtension}`;
  const chosen = [
    !given.syntax && `the ${syntax} syntax`,
    !given.importExtension && syntax !== 'js' && `imports with ${ending}`,
    given.bigintLiterals === undefined && !style.bigintLiterals && 'no bigint literals',
  ].filter((part) => part !== false);
  const list = new Intl.ListFormat('en-GB').format(chosen);
  const sentences = [
    list && `Chose ${list}, ${reason}.`,
    syntax === 'js' &&
      found.every(({ isCommonJs }) => isCommonJs) &&
      'The files are ES modules: to run them in Node, set "type": "module" in package.json.',
  ];
  return { style, note: sentences.filter(Boolean).join(' ') || undefined };
}
