# A flight like Montana State's of 2013 (Hogan 2014): two stacked sensors on a balloon. The count rate peaks
# on the way up and again on the way down, and two strips count falsely while the payload warms.
name: A HASP flight with two sensors
device: virtex-6-lx75t
tiles: { count: 9 }
sensor: { count: 2, height: 25 mm, unstableStrips: [5, 27] }
environment:
  balloon: { start: 2013-09-02T14:57:00Z, ascent: 2 h, float: 10 h, descent: 45 min }
