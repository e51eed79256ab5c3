import { mkdirSync } from 'node:fs';
import { copyFixture, npm, scratch } from './scratch';

/** A template names ranges of versions. The date pins them, as a lock file would. */
const PINNED = '--before=2026-12-21';

const MAKERS = {
  next: 'create-next-app@16.4.3 next --yes --skip-install --disable-git --no-agent-feedback',
  vite: 'create-vite@9.4.1 vite --template react-ts --no-interactive',
  angular: '@angular/cli@22.3.1 new angular --defaults --skip-install --skip-git',
  nest: '@nestjs/cli@12.0.15 new nest -p npm --skip-install --skip-git --no-observe --skip-skills',
  svelte: 'sv@0.17.1 create svelte --template minimal --types ts --no-add-ons --no-install',
  'expo-app':
    'create-expo-app@5.0.0 expo-app --template expo-template-default@57.0.28 --no-install --yes',
};

/**
 * The makers of Nuxt and React Router download from GitHub, at no fixed version, and the others have
 * none. So each of these is a fixture, with the dependencies and settings that its guide starts from.
 */
type Fixture = 'nuxt' | 'react-router' | 'ts-jest' | 'node';

/** Makes a project from its template, and installs the tarball and what `compile` needs. */
export async function makeProject(template: keyof typeof MAKERS | Fixture): Promise<string> {
  const [maker, folder] = [MAKERS[template], scratch('templates', template)];
  mkdirSync(scratch('templates'), { recursive: true });
  if (maker) await npm(scratch('templates'), 'exec', '--yes', PINNED, '--', ...maker.split(' '));
  else copyFixture(`templates/${template}`, folder);
  await npm(folder, 'install', PINNED, scratch('protocontract.tgz'), 'esbuild');
  return folder;
}
