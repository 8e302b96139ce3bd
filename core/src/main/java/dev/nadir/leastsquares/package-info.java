/** Linear and nonlinear least squares, and fits under other norms of the residuals. */
package dev.nadir.leastsquares;
