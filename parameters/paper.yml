# The parameters of Gong, Yu, Tang and Li (2015), sections 4 and 5.
# Rates, waits and costs share one time unit.
format_version: 1
new_rate: 5
repeat_prob: 0.5
acceptable_wait: 0.3333333333333333
service_rate: 1
patience_rate: 0.1
revenue_per_call: 5
agent_cost: 2
