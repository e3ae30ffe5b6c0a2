-- Every search reads all the names that have yet to be merged into this index. Postgres would let
-- 4 MB of them wait, which a large referral fills.
alter index debts_by_word set (gin_pending_list_limit = 512);
