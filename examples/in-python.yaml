# isobath bench examples/in-python.yaml --allow-external
name: Last year's tags, built in and written in Python
scenario: ../scenarios/south-georgia-static.yaml
replicates: 200
set:
  estimators:
    - { method: petersen, max_years_at_liberty: 1 }
    - { method: external, label: last_year, command: [python3, last_year.py] }
