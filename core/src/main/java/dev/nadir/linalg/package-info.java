/** Small dense algebra on the host, and the factorisations that EJML supplies. Not exported. */
package dev.nadir.linalg;
