# Does movement make up for tags that are released away from the fish, or only where the vessels go?
name: Movement and the overlap of tags and effort
scenario: ../scenarios/south-georgia-static.yaml
replicates: 500

set:
  fishing.years: [2000, 2004]
  estimators: [chapman]

factors:
  tags:
    with the fish: { tagging.releases.spread: density }
    evenly: { tagging.releases.spread: even }
    with the catch: { tagging.releases.spread: catch }
  movement.distance_multiplier: [0.25, 1, 4, 16]
