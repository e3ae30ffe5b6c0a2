import { attributes, html, type Content, type Html } from './html.ts';

export const PAGE_ROWS = 50;

/** A `figure` is aligned on the right, and neither it nor a `brief` one is broken over lines. */
export type Column<Row> = [
  heading: string,
  cell: (row: Row) => Content,
  style?: 'figure' | 'brief',
];

/** It scrolls sideways in a narrow window, so the keyboard must be able to reach it. */
export function table<Row>(label: string, rows: readonly Row[], columns: Column<Row>[]): Html {
  const head = columns.map(
    ([heading, , style]) => html`<th scope="col" ${attributes({ class: style })}>${heading}</th>`,
  );
  const cells = (row: Row) =>
    columns.map(
      ([heading, cell, style]) =>
        html`<td ${attributes({ class: style, 'data-heading': heading })}>
          <div>${cell(row)}</div>
        </td>`,
    );
  return html`<div class="table" role="group" aria-label="${label}" tabindex="0">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${cells(row)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

export function nextPage(href: string | false | null): Content {
  return (
    href && html`<p class="more"><a class="button" rel="next" href="${href}">Next page</a></p>`
  );
}
