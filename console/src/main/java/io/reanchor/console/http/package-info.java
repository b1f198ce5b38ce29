/** The HTTP side: who may ask what, the routes, and the page's files. {@code openapi.yaml} describes the routes. */
@NullMarked
package io.reanchor.console.http;

import org.jspecify.annotations.NullMarked;
