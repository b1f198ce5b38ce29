package io.reanchor.load.importer;

import io.reanchor.model.file.TextInput;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A user's file with enough of its start to tell its format.
 *
 * @param head the first characters; empty for a workbook, and for a pipe, which can be read only once
 * @param isAllInHead whether the file ends there
 * @param xmlRoot the lower-case name of the root element; empty unless the file is XML
 */
record InputFile(TextInput text, String head, boolean isAllInHead, String xmlRoot) {
    private static final int HEAD_CHARS = 1 << 14;

    static InputFile of(TextInput text) {
        if (isPipe(text.path()) || WorkbookLines.matches(text.path())) {
            return new InputFile(text, "", false, "");
        }
        CharBuffer start = CharBuffer.allocate(HEAD_CHARS);
        try (BufferedReader reader = text.open()) {
            int count = 0;
            while (start.hasRemaining() && count >= 0) {
                count = reader.read(start);
            }
        } catch (IOException failure) {
            throw text.unreadable(failure);
        }
        boolean all = start.hasRemaining();
        String head = start.flip().toString().stripLeading();
        return new InputFile(text, head, all, head.startsWith("<") ? XmlInput.read(text, XmlInput::name) : "");
    }

    static boolean isPipe(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }

    Path path() {
        return text.path();
    }

    boolean isWorkbook() {
        return head.isEmpty() && !isPipe(path()) && WorkbookLines.matches(path());
    }

    boolean isJson() {
        return head.matches("(?s)(//[^\\n]*+\\s++){0,50}(\\[\\s*)?\\{.*");
    }
}
