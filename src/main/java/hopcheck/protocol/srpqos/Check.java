package hopcheck.protocol.srpqos;

/** The checks of section IV, in the order in which a node makes them. */
enum Check {
  PRECURSOR,
  DUPLICATES,
  LIST_LENGTHS,
  REQUEST_MAC,
  SUCCESSOR,
  FORWARD_LIST,
  EPSILON,
  PREFIX,
  REPLY_MAC
}
