import { attributes, html } from '../../src/console/view/html.ts';

test('whatever a person typed stays text, in an element and in an attribute', () => {
  const typed = `<b a="1" c='2'>&`;
  const escaped = '&#60;b a=&#34;1&#34; c=&#39;2&#39;&#62;&#38;';
  expect(html`<p title="${typed}">${typed}</p>`.markup).toBe(
    `<p title="${escaped}">${escaped}</p>`,
  );
  expect(html`${attributes({ value: typed })}`.markup).toBe(` value="${escaped}"`);
});

test('markup nests, lists are joined, and what is absent leaves nothing but a zero stays', () => {
  const parts = [html`<i>${'<'}</i>`, false, null, undefined, 0, ['<']];
  expect(html`${parts}`.markup).toBe('<i>&#60;</i>0&#60;');
});
