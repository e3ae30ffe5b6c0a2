/** The banks' return reasons, worded as in Presentation Manager's appendix where it lists them. */
export const RETURN_REASONS = {
  L04: 'Refer to Maker ICL',
  L06: 'Fraudulent ICL',
  L09: 'Unauthorized ICL',
  R01: 'Insufficient funds',
  R02: "Receiver's account is closed",
  R03: 'No account on file',
  R08: 'Payment on this item has been stopped',
  R10: 'Customer advises not authorized',
  R15: 'Beneficiary or account holder deceased',
  R16: 'Account funds have been frozen',
  R97: 'Reason not in the Nacha rules',
} as const;

export type ReturnCode = keyof typeof RETURN_REASONS;
