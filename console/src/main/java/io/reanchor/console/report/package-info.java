/** Reports: single HTML files that work offline, made of the live page's own style and scripts. */
@NullMarked
package io.reanchor.console.report;

import org.jspecify.annotations.NullMarked;
