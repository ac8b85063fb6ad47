tbcast:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('TBCAST_WAREHOUSE', 'tbcast.duckdb') }}"
      threads: 3
      config_options:
        # Larger work spills to disk. DuckDB's own default is 80% of the machine.
        memory_limit: "{{ env_var('TBCAST_MEMORY_LIMIT', '1GB') }}"
        preserve_insertion_order: false
        # Most tables are small, and each takes at least one block.
        default_block_size: 131072
        # It writes twice as fast as the default format. The published copy stays in the old one.
        storage_compatibility_version: v1.5.0
