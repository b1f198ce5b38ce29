package io.reanchor.cli.connect;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The metrics ports of Open5GS's AMF and SMF, after its json_pager.c, ue-info.c and pdu-info.c. A device joins each
 * list at its end. Pages hold at most 100, {@code next} drops the page's size, and an answer that outgrows the buffer
 * is <code>{}</code>. It serves only the polls that a test allows, and fails all others.
 */
final class Open5gsStandIn implements AutoCloseable {
    static final int CELLS = 6;
    static final int UPFS = 3;

    /** Smaller than the real one, so that about every other full page of the SMF outgrows it. */
    private static final int BUFFER_BYTES = 27_500;

    private static final ObjectMapper JSON = new ObjectMapper();

    private enum Gate {
        SHUT,
        ARMED,
        OPEN
    }

    private static final class Device {
        final String supi;
        final Map<Integer, String> upfBySession = new TreeMap<>();
        int cell;

        Device(String supi) {
            this.supi = supi;
        }
    }

    /** How often each session has been set up. */
    final Map<String, Integer> setUps = new HashMap<>();

    int emptyAnswers;

    private final Random random = new Random(5);
    private final List<Device> atAmf = new ArrayList<>();
    private final List<Device> atSmf = new ArrayList<>();
    private HttpServer server;
    private Gate gate = Gate.SHUT;
    private int changesPerAnswer;
    private int subscribers;

    Open5gsStandIn() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        listen(0);
    }

    private void listen(int port) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    synchronized void arrive(int devices) {
        IntStream.range(0, devices).forEach(i -> attach(new Device("imsi-99970%010d".formatted(++subscribers))));
    }

    private void attach(Device device) {
        device.cell = random.nextInt(CELLS);
        device.upfBySession.clear();
        for (int psi = 1; psi <= (random.nextInt(4) == 0 ? 2 : 1); psi++) {
            device.upfBySession.put(psi, "10.0.0." + random.nextInt(UPFS));
            setUps.merge(device.supi + "-" + psi, 1, Integer::sum);
        }
        atAmf.add(device);
        atSmf.add(device);
    }

    /** As many devices come as go, and twice as many move. */
    synchronized void change(int times) {
        for (int i = 0; i < times; i++) {
            Device device = atSmf.get(random.nextInt(atSmf.size()));
            switch (random.nextInt(5)) {
                case 0 -> arrive(1);
                case 1 -> List.of(atSmf, atAmf).forEach(list -> list.remove(device));
                case 2 -> device.upfBySession.remove(2);
                default -> device.cell = random.nextInt(CELLS);
            }
        }
    }

    /** It keeps nothing over a restart. So many of its devices are back before the next poll, in another order. */
    void restart(int returning) throws IOException {
        int port = server.getAddress().getPort();
        close();
        synchronized (this) {
            List<Device> devices = new ArrayList<>(atSmf);
            Collections.shuffle(devices, random);
            atAmf.clear();
            atSmf.clear();
            devices.subList(0, returning).forEach(this::attach);
        }
        listen(port);
    }

    /** Lets one whole poll through, with so many changes before each answer. */
    synchronized void allowPoll(int changes) {
        changesPerAnswer = changes;
        gate = Gate.ARMED;
    }

    synchronized boolean polled() {
        return gate == Gate.SHUT;
    }

    /** Each session's cell and UPF. */
    synchronized Map<String, String> sessions() {
        Map<String, String> sessions = new HashMap<>();
        atSmf.forEach(device -> device.upfBySession.forEach(
                (psi, upf) -> sessions.put(device.supi + "-" + psi, "cell-" + device.cell + " " + upf)));
        return sessions;
    }

    private synchronized void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            boolean smf = path.equals("/pdu-info");
            gate = gate == Gate.ARMED && smf ? Gate.OPEN : gate;
            if (gate != Gate.OPEN) {
                exchange.sendResponseHeaders(500, -1);
                return;
            }
            change(changesPerAnswer);
            int page = parameter(exchange, "page", 0);
            byte[] answer =
                    JSON.writeValueAsBytes(page(smf, path, page, Math.min(100, parameter(exchange, "page_size", 100))));
            if (answer.length >= BUFFER_BYTES) {
                answer = "{}".getBytes(StandardCharsets.UTF_8);
                emptyAnswers++;
            } else if (!smf && page == 0) {
                gate = Gate.SHUT;
            }
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
        }
    }

    private static int parameter(HttpExchange exchange, String name, int otherwise) {
        Matcher value = Pattern.compile("\\b" + name + "=(\\d+)")
                .matcher(String.valueOf(exchange.getRequestURI().getQuery()));
        return value.find() ? Integer.parseInt(value.group(1)) : otherwise;
    }

    private ObjectNode page(boolean smf, String path, int page, int size) {
        List<Device> all = smf ? atSmf : atAmf;
        ObjectNode root = JSON.createObjectNode();
        ArrayNode items = root.putArray("items");
        all.stream()
                .skip((long) page * size)
                .limit(size)
                .forEach(device -> items.add(smf ? pduInfo(device) : ueInfo(device)));
        ObjectNode pager =
                root.putObject("pager").put("page", page).put("page_size", size).put("count", items.size());
        if ((page + 1) * size < all.size()) {
            pager.put("next", path + "?page=" + (page + 1));
        }
        return root;
    }

    private static ObjectNode ueInfo(Device device) {
        ObjectNode ue = JSON.createObjectNode()
                .put("supi", device.supi)
                .put("cm_state", device.cell % 2 == 0 ? "idle" : "connected");
        ue.putObject("location")
                .put("timestamp", 1_758_733_375_895_512L)
                .putObject("nr_cgi")
                .put("plmn", "99970")
                .put("nci", 0x190000 + device.cell);
        return ue;
    }

    private static ObjectNode pduInfo(Device device) {
        ObjectNode ue = JSON.createObjectNode().put("supi", device.supi);
        ArrayNode pdus = ue.putArray("pdu");
        device.upfBySession.forEach((psi, upf) -> {
            ObjectNode pdu =
                    pdus.addObject().put("psi", psi).put("dnn", "internet").put("ipv4", "10.45.0.11");
            pdu.putObject("snssai").put("sst", 1).put("sd", "ffffff");
            pdu.putObject("n3")
                    .putObject("upf")
                    .put("teid", 11_426)
                    .put("addr", "[" + upf + "]:2152")
                    .put("pdr_id", 2);
            pdu.put("pdu_state", device.cell % 2 == 0 ? "inactive" : "active");
        });
        return ue.put("ue_activity", "active");
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
