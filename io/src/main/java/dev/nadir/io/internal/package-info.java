/** What all formats share: opening a file, the meaning of its cells, and its problems. */
package dev.nadir.io.internal;
