{% test tbcast_no_rows(model, condition) %}
    select * from {{ model }}
    where {{ condition }}
{% endtest %}
