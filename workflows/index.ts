export { debt } from './debt.ts';
export { fileCollection, fileDelivery, fileIntake } from './files.ts';
export { monthlyInventory, placementRun, pullRun } from './outbound-batches.ts';
