import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('./assets/', import.meta.url);

/** Its address changes with its content, so a browser may keep it for good. */
function asset(name: string, type: string, sources = [name]) {
  const content = Buffer.concat(sources.map((source) => readFileSync(new URL(source, FOLDER))));
  const path = `/console/assets/${name}`;
  const version = createHash('sha256').update(content).digest('hex').slice(0, 12);
  return { path, url: `${path}?v=${version}`, type: `${type}; charset=utf-8`, content };
}

const STYLES = readdirSync(new URL('styles', FOLDER))
  .sort()
  .map((name) => `styles/${name}`);

export const ASSETS = {
  styles: asset('console.css', 'text/css', STYLES),
  script: asset('console.js', 'text/javascript'),
  mark: asset('mark.svg', 'image/svg+xml'),
};
