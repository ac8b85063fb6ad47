models:
  - name: pub_tbcast__marts
    description: One row for each mart, with its comments. It comes after the marts and their tests.
  - name: pub_tbcast__copy
    description: >
      The last step. It publishes if the marts are one whole, tested set. Its one row gives the
      folder, or the reason that nothing was published.
    config:
      pre_hook: "{{ tbcast_hand_over_run() }}"
    data_tests:
      - tbcast_no_rows:
          name: tbcast_published_copy_is_refreshed
          arguments: {condition: needs_attention}
          config:
            severity: warn
            # dbt prints this condition in its closing summary, which is where the remedy belongs.
            warn_if: >-
              != 0 /* Nothing is published, for the reason given above. If the folder holds another
              target's copy or real data, set tbcast_publish_dir to a folder of your own, or take it
              over with tbcast_replace_published: true. */

exposures:
  - name: tbcast_report
    label: The tbcast report
    type: dashboard
    description: The HTML file that `tbcast report` writes from the published marts.
    depends_on: [ref('pub_tbcast__copy')]
    owner: {name: tbcast}
