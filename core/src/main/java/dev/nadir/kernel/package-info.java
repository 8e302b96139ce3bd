/** Backends, the vectors and matrices they own, and the data that users hand to them. */
package dev.nadir.kernel;
