/** The Vector API backend, which {@code Backends} finds by the name {@code simd}. */
package dev.nadir.simd;
