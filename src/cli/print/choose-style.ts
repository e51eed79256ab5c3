// The style that builds and runs in a project. It leaves the default only where that would fail,
// or for a style that the project's own code cannot tell from it.
import { basename, join, relative } from 'node:path';
import type { TsConfigJson, TsConfigResult } from 'get-tsconfig';
import { findProject, typeScriptVersionFor, type Manifest, type Project } from './project.js';
import { DEFAULT_STYLE, StyleError, type Style } from './style.js';

type CompilerOptions = TsConfigJson.CompilerOptions;
type Fit = Omit<Style, 'int64'>;

/** They compile TypeScript with no tsconfig, and may keep each import as it is written. */
const COMPILERS = ['typescript', 'tsx', 'ts-node', '@swc/core', '@babel/core'];
/** They do not look for unit.ts when an import says './unit.js'. */
const LITERAL_RESOLVERS = ['next', 'expo', 'react-native', 'react-scripts', 'ts-node', 'jest'];
/** They bundle what tsc emits, so that it never reaches Node. */
const BUNDLERS_OF_TSC = ['ts-loader', '@angular/core'];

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

/** Before version 6, TypeScript writes ES5 and CommonJS unless it is told otherwise. */
function optionsOf(tsconfig: TsConfigResult): CompilerOptions {
  const isRecent = (typeScriptVersionFor(tsconfig) ?? 5) > 5;
  const defaults: CompilerOptions = isRecent ? {} : { target: 'es5', module: 'commonjs' };
  return { ...defaults, ...tsconfig.config.compilerOptions };
}

function syntaxFor(options: CompilerOptions, manifest: Manifest): Style['syntax'] {
  if (options.erasableSyntaxOnly || stripsTypes(manifest)) return 'erasable';
  if (options.experimentalDecorators) return 'decorators';
  // Only tsc is sure to lower standard decorators, and not for ESNext.
  const isBundled = options.noEmit || options.moduleResolution === 'bundler';
  return isBundled || options.target === 'esnext' ? 'plain' : 'decorators';
}

function endingFor(all: readonly CompilerOptions[], manifest: Manifest): Style['importExtension'] {
  if (all.every((each) => each.allowImportingTsExtensions || each.rewriteRelativeImportExtensions))
    return 'ts';
  const isModule = manifest.type === 'module';
  const needsEndings = ({ module = 'esnext', noEmit, emitDeclarationOnly }: CompilerOptions) =>
    module.startsWith('node') ? isModule : module !== 'commonjs' && !noEmit && !emitDeclarationOnly;
  // A project that writes declarations is a library too, whose modules Node may load.
  const isBundled = dependsOn(manifest, BUNDLERS_OF_TSC) && !all.some((each) => each.declaration);
  if (isBundled && !isModule) return 'none';
  if (all.some(needsEndings)) return 'js';
  // In a package of ES modules, another compiler may write for Node what tsc only checks.
  return !isModule || dependsOn(manifest, LITERAL_RESOLVERS) ? 'none' : 'js';
}

function fitFor(project: Project): Fit {
  const { main, builds, manifest } = project;
  if (!main) {
    // A package.json with no dependencies may only mark a folder of some larger project.
    const hasOnlyNode =
      manifest.type === 'module' &&
      dependsOn(manifest, ['protocontract']) &&
      !dependsOn(manifest, COMPILERS);
    if (!hasOnlyNode && !stripsTypes(manifest)) {
      const needsNone = manifest.type !== 'module' && dependsOn(manifest, LITERAL_RESOLVERS);
      return { ...DEFAULT_STYLE, importExtension: needsNone ? 'none' : 'js' };
    }
    // It may run under `npx tsx` all the same, and look up the names of an enum's numbers.
    return { syntax: 'erasable', importExtension: 'ts', bigintLiterals: true, mirrorsEnums: true };
  }
  const isOld = (options?: CompilerOptions) => /^es([356]|201\d)$/.test(options?.target ?? '');
  if (basename(main.path) === 'jsconfig.json') {
    const bigintLiterals = !isOld(main.config.compilerOptions);
    return { syntax: 'js', importExtension: 'js', bigintLiterals };
  }
  const all = builds.map(optionsOf);
  return {
    syntax: syntaxFor(all[0], manifest),
    importExtension: endingFor(all, manifest),
    bigintLiterals: !all.some(isOld),
  };
}

interface Finding {
  readonly fit: Fit;
  readonly reason: string;
  readonly isCommonJs?: boolean;
  readonly isUnreadable?: boolean;
}

function inspect(folder: string): Finding {
  try {
    const project = findProject(join(folder, 'generated.ts'));
    const reason = project.main
      ? `to suit ${relative('.', project.main.path)}`
      : 'since no tsconfig.json applies';
    return { fit: fitFor(project), reason, isCommonJs: project.manifest.type !== 'module' };
  } catch (error) {
    const reason = `since the project's settings cannot be read: ${(error as Error).message}`;
    return { fit: DEFAULT_STYLE, reason: reason.replace(/\.$/, ''), isUnreadable: true };
  }
}

export interface Choice {
  readonly style: Style;
  /** Tells the user what was chosen and why. Undefined if there is nothing to say. */
  readonly note: string | undefined;
  /** Whether the files may not run until the user has acted on the note. */
  readonly isDoubtful: boolean;
}

/**
 * @param folders Where the files land. Of several possible places, only what suits all is taken.
 * @param given The user's options, which win. Those that are undefined are chosen.
 */
export function chooseStyle(folders: readonly string[], given: Partial<Style>): Choice {
  const found = folders.map(inspect);
  let { reason, isUnreadable: isFallback = false } = found[0];
  const choose = <Key extends keyof Fit>(key: Key): Style[Key] => {
    const values = new Set(found.map(({ fit }) => fit[key]));
    if (given[key] !== undefined) return given[key];
    if (values.size === 1) return [...values][0] as Style[Key];
    reason = 'since the output may be for any of several projects';
    isFallback = true;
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
  const lacksType = syntax === 'js' && found.every(({ isCommonJs }) => isCommonJs);
  const sentences = [
    list && `Chose ${list}, ${reason}.`,
    lacksType &&
      'The files are ES modules: to run them in Node, set "type": "module" in package.json.',
  ];
  const note = sentences.filter(Boolean).join(' ') || undefined;
  return { style, note, isDoubtful: (isFallback && !!list) || lacksType };
}
