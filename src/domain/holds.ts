export const HOLD_KINDS = [
  'dispute',
  'bankruptcy',
  'deceased',
  'military',
  'cease',
  'frozen',
  'manual',
] as const;
export type HoldKind = (typeof HOLD_KINDS)[number];

export interface Hold {
  id: string;
  kind: HoldKind;
}

/** Why a debt went back to CCU. */
export const HAND_BACK_REASONS = [
  'recalled',
  'bankruptcy',
  'deceased',
  'disputed',
  'uncollectable',
] as const;
export type HandBackReason = (typeof HAND_BACK_REASONS)[number];
