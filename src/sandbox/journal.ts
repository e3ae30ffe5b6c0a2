import fs from 'node:fs';

interface Row {
  readonly id: string;
}
type Change = [table: string, id: string, row: Row | null];

/** Rows in memory, in the order they were first saved. A row changed in place is saved again. */
export class Table<T extends Row> {
  private readonly indexes: ((row: T) => void)[] = [];

  constructor(
    private readonly rows: Map<string, T>,
    private readonly changed: (id: string, row: T | null) => void,
  ) {}

  get size(): number {
    return this.rows.size;
  }

  get(id: string): T | undefined {
    return this.rows.get(id);
  }

  all(): T[] {
    return [...this.rows.values()];
  }

  where(wanted: (row: T) => boolean): T[] {
    return this.all().filter(wanted);
  }

  save(row: T): T {
    if (!this.rows.has(row.id)) this.indexes.forEach((add) => add(row));
    this.rows.set(row.id, row);
    this.changed(row.id, row);
    return row;
  }

  update(row: T, changes: Partial<T>): T {
    return this.save(Object.assign(row, changes));
  }

  remove(id: string): void {
    this.rows.delete(id);
    this.changed(id, null);
  }

  /** A look-up by a key that never changes, for a table whose rows are never removed. */
  index(keyOf: (row: T) => string): (key: string) => readonly T[] {
    const groups = new Map<string, T[]>();
    const add = (row: T) => {
      const group = groups.get(keyOf(row));
      if (group) group.push(row);
      else groups.set(keyOf(row), [row]);
    };
    this.rows.forEach(add);
    this.indexes.push(add);
    return (key) => groups.get(key) ?? [];
  }
}

/**
 * Keeps tables in an append-only file. A commit is one line holding the rows that changed, so a
 * process killed in mid-write loses that whole commit, which nobody had been told about.
 */
export class Journal {
  private readonly tables = new Map<string, Map<string, Row>>();
  private readonly pending = new Map<string, Change>();
  private readonly descriptor: number;

  constructor(path: string) {
    if (fs.existsSync(path)) this.replay(fs.readFileSync(path));
    this.descriptor = this.compact(path);
  }

  table<T extends Row>(name: string): Table<T> {
    // Only this table ever wrote rows under its name.
    const rows = this.rowsOf(name) as Map<string, T>;
    return new Table(rows, (id, row) => this.pending.set(`${name}/${id}`, [name, id, row]));
  }

  commit(): void {
    if (this.pending.size === 0) return;
    fs.appendFileSync(this.descriptor, `${JSON.stringify([...this.pending.values()])}\n`);
    this.pending.clear();
  }

  close(): void {
    this.commit();
    fs.closeSync(this.descriptor);
  }

  private rowsOf(name: string): Map<string, Row> {
    const rows = this.tables.get(name) ?? new Map<string, Row>();
    this.tables.set(name, rows);
    return rows;
  }

  private replay(bytes: Buffer): void {
    let start = 0;
    for (let end = bytes.indexOf('\n'); end >= 0; end = bytes.indexOf('\n', start)) {
      for (const [name, id, row] of JSON.parse(bytes.toString('utf8', start, end)) as Change[]) {
        if (row) this.rowsOf(name).set(id, row);
        else this.rowsOf(name).delete(id);
      }
      start = end + 1;
    }
  }

  /** Writes each row once, which also drops a torn last line. */
  private compact(path: string): number {
    const descriptor = fs.openSync(`${path}.new`, 'w', 0o600);
    for (const [name, rows] of this.tables) {
      const lines = [...rows].map(([id, row]) => `${JSON.stringify([[name, id, row]])}\n`);
      fs.appendFileSync(descriptor, lines.join(''));
    }
    fs.fsyncSync(descriptor);
    fs.renameSync(`${path}.new`, path);
    return descriptor;
  }
}
