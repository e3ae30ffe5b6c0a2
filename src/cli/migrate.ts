import { Command } from 'commander';

export const migrateCommand = new Command('migrate')
  .description('Bring the database at DATABASE_URL up to date')
  .action(async () => {
    const { migrateConfiguredDatabase } = await import('./open-database.ts');
    for (const name of await migrateConfiguredDatabase()) console.log(`Applied ${name}`);
    console.log('The database is up to date.');
  });
