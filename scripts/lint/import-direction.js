import path from 'node:path';

const BELOW_OFFICE = ['domain', 'formats', 'gateways', 'store'];
const BELOW_RUNTIME = [...BELOW_OFFICE, 'office', 'workflows', 'activities', 'api', 'console'];

/** What each layer may import besides itself. From those under `types` it may take only types. */
const LAYERS = {
  domain: { code: [] },
  formats: { code: ['domain'] },
  gateways: { code: ['domain', 'formats'] },
  store: { code: ['domain'], types: ['formats'] },
  office: { code: BELOW_OFFICE, types: ['runtime'] },
  workflows: { code: ['domain'], types: ['activities'] },
  activities: { code: [...BELOW_OFFICE, 'office'], types: ['workflows', 'runtime'] },
  api: { code: [...BELOW_OFFICE, 'office'], types: ['workflows', 'runtime'] },
  console: { code: [...BELOW_OFFICE, 'office', 'api'], types: ['runtime'] },
  // The sandbox shares nothing, so that one misreading of a spec cannot pass on both sides.
  sandbox: { code: [] },
  runtime: { code: [...BELOW_RUNTIME, 'sandbox'] },
  cli: { code: [...BELOW_RUNTIME, 'sandbox', 'runtime'] },
};

/** These read the host's time zone data, which may differ when a workflow is replayed. */
const NOT_FOR_WORKFLOWS = ['luxon', 'src/domain/eastern-time.ts'];

function layerOf(file) {
  const [top, second] = file.split(path.sep);
  return top === 'src' ? second : top;
}

function objection(layer, target, { ours, typesOnly }) {
  if (layer === 'workflows' && !typesOnly && NOT_FOR_WORKFLOWS.includes(target)) {
    return `workflows must not import ${target}: it depends on the host's time zone data`;
  }
  const { code, types = [] } = LAYERS[layer];
  const imported = layerOf(target);
  if (!ours || imported === layer || code.includes(imported)) return undefined;
  if (!types.includes(imported)) return `${layer} must not import ${imported}`;
  return typesOnly ? undefined : `${layer} may only "import type" from ${imported}`;
}

export const importDirection = {
  meta: { type: 'problem', schema: [], docs: { description: 'Imports run one way' } },
  create(context) {
    const root = path.resolve(import.meta.dirname, '../..');
    const file = path.relative(root, context.filename);
    const layer = layerOf(file);
    if (!Object.hasOwn(LAYERS, layer)) {
      const message = `${layer} is not a layer: add it to scripts/lint/import-direction.js`;
      return file.startsWith('src/')
        ? { Program: (node) => context.report({ node, message }) }
        : {};
    }

    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string') return;
      const ours = specifier.startsWith('.');
      const target = ours ? path.join(path.dirname(file), specifier) : specifier;
      const typesOnly =
        node.type === 'TSImportType' || (node.importKind ?? node.exportKind) === 'type';
      const message = objection(layer, target, { ours, typesOnly });
      if (message) context.report({ node, message });
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
