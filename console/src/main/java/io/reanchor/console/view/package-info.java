/** What the API and the reports show: records that are written as JSON, and the page's own files. */
@NullMarked
package io.reanchor.console.view;

import org.jspecify.annotations.NullMarked;
