# Old tags have had time to mix and add recaptures, but any error in their survival has had time to grow.
name: The limit on years at liberty
scenario: ../scenarios/south-georgia-static.yaml
replicates: 500

set:
  years: [1992, 2004]
  fishing.years: [1992, 2004]
  tagging.releases: { total: 1000, spread: catch }
  estimators: [chapman]

factors:
  shedding:
    known: { tagging.tag_loss: 0.05 }
    ignored: { tagging.tag_loss: 0.05, estimators.chapman.tag_loss: 0 }
  estimators.chapman.max_years_at_liberty: [1, 2, 4, 6, 12]
