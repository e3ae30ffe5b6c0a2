/** A statement and its values, kept apart so that no value is ever read as SQL. */
export class Sql {
  constructor(
    private readonly strings: readonly string[],
    private readonly values: readonly unknown[],
  ) {}

  toQuery(): { text: string; values: unknown[] } {
    const values: unknown[] = [];
    return { text: this.render(values), values };
  }

  private render(bound: unknown[]): string {
    return this.strings.reduce((text, next, at) => {
      const value = this.values[at - 1];
      return text + (value instanceof Sql ? value.render(bound) : `$${bound.push(value)}`) + next;
    });
  }
}

/** Every `${value}` becomes a bound parameter, except another `sql` fragment, which nests. */
export function sql(strings: TemplateStringsArray, ...values: unknown[]): Sql {
  return new Sql(strings, values);
}

/** A value as jsonb. pg alone would send an array as a Postgres array. */
export function json(value: unknown): Sql {
  return sql`${JSON.stringify(value)}::jsonb`;
}

/** A condition that applies only when its filter was given. */
export function andIf(filter: unknown, condition: Sql): Sql {
  return filter === undefined ? sql`` : sql`and ${condition}`;
}
