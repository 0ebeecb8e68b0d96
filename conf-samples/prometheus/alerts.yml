# Alert rules for a scrape job named "dnsbl". docs/monitoring.md shows the job.
groups:
  - name: dnsbl
    rules:
      - alert: DnsblDown
        expr: up{job="dnsbl"} == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"
      - alert: DnsblCannotStoreMail
        expr: dnsbl_store_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} defers all mail: its disk is full, or its store is damaged"
      - alert: DnsblMailNearsItsLifetime
        # Two days short of the default queue.lifetime.
        expr: dnsbl_queue_oldest_age_seconds > 8 * 86400
        labels: {severity: critical}
        annotations:
          summary: "Mail for {{ $labels.destination }} will soon be given up"
      - alert: DnsblPrimaryAway
        expr: dnsbl_queue_oldest_age_seconds > 3600
        labels: {severity: warning}
        annotations:
          summary: "Mail for {{ $labels.destination }} has waited over an hour"
      - alert: DnsblConfigurationBroken
        expr: dnsbl_configuration_current == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The changed dnsbl.conf does not load; run dnsbl check"
      - alert: DnsblConfigurationProblems
        expr: dnsbl_configuration_problems > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A customer's file is left out, or two customers claim one route; run dnsbl check"
      - alert: DnsblHistoryNotRecorded
        expr: dnsbl_history_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot write history.db; see its log"
      - alert: DnsblListUnusable
        expr: dnsbl_list_up == 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The list {{ $labels.list }} fails its probes; run dnsbl doctor"
      - alert: DnsblRedisAway
        expr: dnsbl_redis_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} counts and learns alone"
      - alert: DnsblFaults
        expr: sum by (instance) (rate(dnsbl_decisions_total{reason="fault"}[10m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} defers mail for faults of its own; see its log"
      - alert: DnsblMailHeld
        expr: dnsbl_held_messages > 0
        for: 1d
        labels: {severity: info}
        annotations:
          summary: "Mail is held for the operator; run dnsbl held list"
