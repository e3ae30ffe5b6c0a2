import { defineLayout } from '../layout/layout.ts';
import * as out from '../layout/outbound-fields.ts';
import { lineWriter, type FieldFault, type RowOf, type RowRule } from '../layout/write-line.ts';

const columns = {
  recordType: ['Record Type', out.oneOf(['5'])],
  clientId: ['Unique Client ID', out.token(15)],
  locationId: ['Unique Location ID', out.orBlank(out.token(16))],
  storeId: ['Payliance Store ID', out.digits(16)],
  transactionId: ['Unique Transaction ID', out.token(50)],
  routingNumber: ['Routing', out.routing],
  accountNumber: ['Account Number', out.account],
  checkNumber: ['Check Number', out.orBlank(out.shaped(/^\d{2,15}$/, '2 to 15 digits'))],
  /** Zero makes it a prenote. */
  amount: ['Check Amount', out.dollars('0.00', '99999.99')],
  secCode: ['Sec Class', out.oneOf(['PPD', 'WEB', 'TEL', 'ICL', 'BOC', 'ARC', 'POP'])],
  /** Debit, credit, same-day credit, same-day debit. */
  transactionCode: ['Transaction Code', out.oneOf(['D', 'C', '3', '4'])],
  originalTransactionId: ['Original Transaction ID', out.orBlank(out.token(50))],
  accountType: ['Account Type', out.oneOf(['C', 'S'])],
  lastName: ['Last Name', out.words(50)],
  firstName: ['First Name', out.orBlank(out.words(50))],
  address1: ['Address1', out.orBlank(out.words(50))],
  address2: ['Address2', out.orBlank(out.words(50))],
  city: ['City', out.orBlank(out.words(30))],
  state: ['State ID', out.state],
  zip: ['Zip Code', out.orBlank(out.zip)],
  phone: ['Phone', out.phone],
  opt1: ['Opt1', out.orBlank(out.wholeWords(500))],
  opt2: ['Opt2', out.orBlank(out.wholeWords(100))],
  opt3: ['Opt3', out.orBlank(out.wholeWords(100))],
  micrData: ['MicrData', out.orBlank({ ...out.token(50), mask: () => '****' })],
  imageFront: ['ImageF', out.orBlank(out.token(100))],
  imageBack: ['ImageB', out.orBlank(out.token(100))],
  /** Recurring or single. */
  webType: ['WebType', out.oneOf(['R', 'S'])],
  /** Representment, micro-entry or convenience fee: Payliance sets the meaning per merchant. */
  flag: ['Representment', out.orBlank(out.oneOf(['Y', 'N', 'F']))],
} as const;

type FullRow = RowOf<typeof columns>;
export type OriginationRow = Omit<FullRow, 'recordType'>;

function requiredFor(secCodes: FullRow['secCode'][], field: keyof FullRow): RowRule<FullRow> {
  return {
    field,
    reason: `is required for ${secCodes.join(', ')}`,
    broken: (row) => secCodes.includes(row.secCode) && !row[field],
  };
}

const writer = lineWriter<FullRow>(columns, [
  // ICL needs no check number, because Payliance makes the check's image.
  requiredFor(['ARC', 'BOC', 'POP'], 'checkNumber'),
  requiredFor(['ICL'], 'address1'),
  requiredFor(['ICL'], 'city'),
  requiredFor(['ICL'], 'zip'),
]);

function inFull(row: OriginationRow): FullRow {
  return { ...row, recordType: '5', flag: row.flag ?? 'N' };
}

export function originationLine(row: OriginationRow): string {
  return writer.line(inFull(row));
}

export function originationFaults(row: OriginationRow): FieldFault[] {
  return writer.faults(inFull(row));
}

export const ORIGINATION = defineLayout({ title: 'TranFusion origination file', columns });
