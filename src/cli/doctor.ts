import { Command } from 'commander';
import type { Finding } from '../runtime/doctor/index.ts';

const HELP = `
Run it with the environment of a worker. It moves no money and writes nothing.
Exits 0 if there is no fault, and 1 if there is. A warning is not a fault.`;

function lines(findings: readonly Finding[]): string {
  const width = Math.max(...findings.map(({ check }) => check.length));
  return findings
    .map(({ status, check, detail }) => {
      const mark = status === 'fault' ? 'FAULT' : status;
      return `${mark.padEnd('warning'.length)}  ${check.padEnd(width)}  ${detail}`;
    })
    .join('\n');
}

export const doctorCommand = new Command('doctor')
  .description('Check the settings and every connection, and say what to mend')
  .option('--json', 'print {healthy, checks: [{check, status, detail}]}')
  .addHelpText('after', HELP)
  .action(async ({ json }: { json?: boolean }) => {
    const { examine } = await import('../runtime/doctor/index.ts');
    const checks = await examine(process.env);
    const healthy = checks.every(({ status }) => status !== 'fault');
    console.log(json ? JSON.stringify({ healthy, checks }) : lines(checks));
    if (!healthy) process.exitCode = 1;
  });
