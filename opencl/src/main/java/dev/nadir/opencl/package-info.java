/** The OpenCL backend, which {@code Backends} finds by the name {@code opencl}. */
package dev.nadir.opencl;
