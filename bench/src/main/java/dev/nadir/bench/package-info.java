/** JMH suites. Each checks its answers against the scalar backend before it times anything. */
@org.jspecify.annotations.NullMarked
package dev.nadir.bench;
