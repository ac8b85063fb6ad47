# Put the string that `tbcast build` prints in sqlalchemy_uri. With no cache, a refresh shows at once.
database_name: tbcast
sqlalchemy_uri: duckdb:////srv/tb/published/tbcast.duckdb?access_mode=read_only
cache_timeout: -1
expose_in_sqllab: true
allow_dml: false
extra: {}
uuid: a0b66803-8664-57dc-84fe-40cfdd382d21
version: 1.0.0
