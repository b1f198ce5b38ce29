package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.Locale;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks the elements of a user's XML file. No DTD is read, so no entity is ever fetched or expanded. */
final class XmlInput {
    /** Reads a document, starting at its root element. */
    interface Body<T> {
        T read(XmlInput xml) throws XMLStreamException;
    }

    private final XMLStreamReader xml;
    private final StringBuilder leadingComments = new StringBuilder();
    private long charsInPart;
    private long chars;

    private XmlInput(Path file, Reader text) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Loggers write extensions whose prefixes they never declare.
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        factory.setProperty("jdk.xml.maxElementDepth", Limits.NESTING);
        xml = factory.createXMLStreamReader(bounded(file, text));
        while (next() != XMLStreamConstants.START_ELEMENT) {
            if (xml.getEventType() == XMLStreamConstants.COMMENT && leadingComments.length() < Limits.LINE_CHARS) {
                leadingComments.append(xml.getText());
            }
        }
    }

    static <T> T read(TextInput input, Body<T> body) {
        try (Reader text = input.open()) {
            return body.read(new XmlInput(input.path(), text));
        } catch (IOException failure) {
            throw input.unreadable(failure);
        } catch (XMLStreamException failure) {
            if (failure.getNestedException() instanceof IOException unreadable) {
                throw input.unreadable(unreadable);
            }
            String line = failure.getLocation() == null
                    ? ""
                    : ", line " + failure.getLocation().getLineNumber();
            String cause = String.valueOf(failure.getMessage()).replaceFirst("(?s).*Message: ", "");
            throw new BadInputException(
                    input.path() + line + ": not valid XML, or cut short: " + Spelling.printable(cause), failure);
        }
    }

    /** The comments before the root element. */
    String leadingComments() {
        return leadingComments.toString();
    }

    /** Goes to the next element at any depth. False at the end of the document. */
    boolean nextElement() throws XMLStreamException {
        return nextElementIn("");
    }

    /** The same, but false once the element of this name has ended. */
    boolean nextElementIn(String parent) throws XMLStreamException {
        while (xml.hasNext()) {
            if (next() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
            if (xml.isEndElement() && name().equals(parent)) {
                return false;
            }
        }
        return false;
    }

    /** In lower case, without its namespace. */
    String name() {
        String name = xml.getLocalName();
        return name.substring(name.indexOf(':') + 1).toLowerCase(Locale.ROOT);
    }

    /** Empty if the element has no such attribute. */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
                return xml.getAttributeValue(i).strip();
            }
        }
        return "";
    }

    /** The element's text, up to its end or its first child. */
    String text() throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT && !xml.isStartElement()) {
            if (xml.isCharacters()) {
                text.append(xml.getText());
            }
        }
        return text.toString().strip();
    }

    long line() {
        return Math.max(0, xml.getLocation().getLineNumber());
    }

    long charsRead() {
        return chars;
    }

    private int next() throws XMLStreamException {
        charsInPart = 0;
        return xml.next();
    }

    /** The parser holds a whole tag or comment in memory, however long. */
    private Reader bounded(Path file, Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                chars += count;
                charsInPart += count;
                if (charsInPart > Limits.LINE_CHARS) {
                    throw new BadInputException(
                            file + ": has a tag or comment past the limit of " + Limits.LINE_CHARS + " characters");
                }
                return count;
            }
        };
    }
}
