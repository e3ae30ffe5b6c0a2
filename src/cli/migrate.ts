import { Command } from 'commander';

export const migrateCommand = new Command('migrate')
  .description('Bring the database at DATABASE_URL up to date')
  .action(async () => {
    const { configuredDatabaseUrl } = await import('./open-database.ts');
    const { migrate } = await import('../store/migrate.ts');
    for (const name of await migrate(configuredDatabaseUrl())) console.log(`Applied ${name}`);
    console.log('The database is up to date.');
  });
