import { auditRoutes } from './audit.ts';

export const ROUTES = [auditRoutes];
