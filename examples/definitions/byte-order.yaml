# ccsdspy's test file byteorder_4321.bin: 80 little-endian integers a packet.
# For its other files, the digits in the name give the byte order, and their number the bytes of the type.
version: 1
name: byte-order
framing: { kind: ccsds, apid: 226 }
fields:
  - { name: values, type: u32, count: 80, byteOrder: '4321' }
