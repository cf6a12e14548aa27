# The demo's people. Dates are days from today, filled in when it starts.
groups:
  choir: [alice, michelle, cammy]
people:
  alice:
    groups:
      family: [karen]
      colleagues: [bob]
    grants:
      - {group: family, level: exact, categories: [family]}
      - {group: family, level: busy}
      - {group: colleagues, level: floor, categories: [work], transitive: true}
      - {group: choir, level: site, categories: [church]}
      - to: donald
        value: 0.9
        categories: [family]
        transitive: true
        valid: {until: "{{day 7}}"}
        during: {from: "{{day 0}}", until: "{{day 7}}"}
      - {group: family, level: exact, categories: [position]}
      - {to: bob, level: site, categories: [position], transitive: true}
      - {to: donald, level: country, categories: [position]}
      # A chain would give Fiona more than Alice does, and Alice's word is final.
      - {to: fiona, level: country, categories: [work]}
    spread:
      work: {damping: 1, busy_elsewhere: true}
    places:
      Office: {exact: Room 3512, floor: Floor 3, site: Science Park, city: Hong Kong, country: China}
  karen:
    grants:
      - {to: alice, level: exact}
      - {to: alice, level: exact, categories: [position]}
  bob:
    grants:
      - {to: alice, level: floor, categories: [work]}
      - {to: carl, level: site, categories: [work], transitive: true}
      - {to: alice, level: site, categories: [position]}
      - {to: carl, level: site, categories: [position]}
      - {to: fiona, level: floor, categories: [work]}
      - {to: grace, level: city, categories: [work], transitive: true}
      - {to: henry, level: floor, categories: [work]}
    spread:
      work: {busy_elsewhere: true}
  carl:
    grants:
      - {to: bob, level: busy}
      - {to: ivy, level: city, categories: [work]}
      - {to: jun, level: country, categories: [work]}
  grace:
    grants:
      - {to: leo, level: busy, categories: [work]}
  donald:
    grants:
      - {to: edward, level: site, categories: [family], places: [Hong Kong]}
      - {to: alice, level: city, categories: [position]}
      - {to: mei, level: city, categories: [family]}
  michelle:
    grants:
      - {group: choir, level: floor, categories: [church]}
