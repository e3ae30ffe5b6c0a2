-- Set on what the reconciliation of one day found, so that a later look at that day can clear it.
alter table exceptions add column business_date date;
create index exceptions_by_date on exceptions (business_date) where business_date is not null;
