# A worker uses its search attributes as soon as it has added them, before a cache would know them.
system.forceSearchAttributesCacheRefreshOnRead:
  - value: true
