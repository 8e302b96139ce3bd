package dev.nadir.opencl;

import java.util.HashMap;
import java.util.Map;

/** The traffic of one queue, which is what a GPU can be held to without a clock. */
final class Counts {
  /** Transfers either way, each of which blocks, and their bytes. */
  long transfers, bytes;

  long launches, allocations;

  /** By kernel, the work items of its last launch. */
  final Map<String, Long> items = new HashMap<>();
}
