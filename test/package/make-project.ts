import { mkdirSync } from 'node:fs';
import { npm, scratch } from './scratch';

/** A template names ranges of versions. The date pins them, as a lock file would. */
const PINNED = '--before=2026-12-21';

const MAKERS = {
  next: 'create-next-app@16.4.3 next --yes --skip-install --disable-git --no-agent-feedback',
  vite: 'create-vite@9.4.1 vite --template react-ts --no-interactive',
  angular: '@angular/cli@22.3.1 new angular --defaults --skip-install --skip-git',
  nest: '@nestjs/cli@12.0.15 new nest -p npm --skip-install --skip-git --no-observe --skip-skills',
  node: undefined,
};

export type Template = keyof typeof MAKERS;

/** Makes a project with its official template, and installs the tarball and what `compile` needs. */
export async function makeProject(template: Template): Promise<string> {
  const [maker, folder] = [MAKERS[template], scratch('templates', template)];
  mkdirSync(maker ? scratch('templates') : folder, { recursive: true });
  if (maker) await npm(scratch('templates'), 'exec', '--yes', PINNED, '--', ...maker.split(' '));
  else await npm(folder, 'init', '--yes', '--init-type=module');
  await npm(folder, 'install', PINNED, scratch('protocontract.tgz'), 'esbuild');
  return folder;
}
