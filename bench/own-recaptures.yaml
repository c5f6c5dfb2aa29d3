# The Subarea 48.4 assessment subtracts a season's own recaptures from the tags available in that season.
# Tags mix fully here, so any bias comes of that alone.
name: Subtracting a season's own recaptures
scenario: ../scenarios/south-georgia-static.yaml
replicates: 1000

set:
  movement: { model: mixed }
  fishing: { effort: { spread: area, thousand_hooks: 16000 } }
  tagging.releases.total: 1000
  estimators:
    - { method: chapman, label: before_recaptures }
    - { method: chapman, label: after_recaptures, tags_available: after_recaptures }

factors:
  fishing.effort.thousand_hooks: [2000, 4000, 8000, 16000] # harvest rates of 1.4% to 11%
