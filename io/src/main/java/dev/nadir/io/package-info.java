/** Reads data files: start at {@link dev.nadir.io.DataFile}. */
package dev.nadir.io;
