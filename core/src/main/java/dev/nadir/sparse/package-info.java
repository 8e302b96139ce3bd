/** Sparse recovery and the denoising of signals. */
package dev.nadir.sparse;
