models:
  - name: base_tbcast__relations
    description: The inputs that vars give as relations, each under a name that holds no credentials.
  - name: base_tbcast__landing
    description: >
      Every input as rows of text. `record` tells those from each source's description, and from
      the readers' findings and errors.
    config:
      pre_hook: "{{ tbcast_hand_over_relations() }}"
