# A made-up centre that contrasts with the paper's. Calls take four minutes but
# callers hold on for only two; in the paper they hold on for ten calls' length.
format_version: 1
time_unit: minute
new_rate: 2
repeat_prob: 0.3
acceptable_wait: 0.5
service_rate: 0.25
patience_rate: 0.5
revenue_per_call: 6
agent_cost: 0.5
