/** Markup that is safe to send. Only the `html` tag makes it. */
class Html {
  constructor(readonly markup: string) {}
}
export type { Html };

/** `false`, `null` and `undefined` leave nothing, so that `condition && html`...`` reads well. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(markupOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Every `${value}` is escaped, for text or a quoted attribute, except other `html`, which nests. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(strings.reduce((markup, next, at) => markup + markupOf(values[at - 1]) + next));
}

/** `true` gives a bare attribute; `false` and `undefined` give none. */
export function attributes(given: Record<string, string | number | boolean | undefined>): Content {
  return Object.entries(given).map(([name, value]) => {
    if (value === undefined || value === false) return undefined;
    return value === true ? [' ', name] : [' ', html`${name}="${value}"`];
  });
}
