openapi: 3.0.3
info:
  title: Reanchor console
  version: "1"
  description: |
    Read what each region does and why, give it commands, and post events.
    Times are ISO 8601 in UTC. A field with no value is left out, and later versions may add fields.
    A console with no token set answers anyone on its own machine.
  license: {name: Apache-2.0}
servers:
  - url: /api/v1
security:
  - bearer: []
paths:
  /access:
    get:
      operationId: getAccess
      summary: What the caller's token allows
      security: [{}, {bearer: []}]
      responses:
        "200":
          description: The permissions.
          content: {application/json: {schema: {$ref: "#/components/schemas/Access"}}}
  /regions:
    get:
      operationId: listRegions
      summary: Every region, the worst first, and the console's own health
      responses:
        "200":
          description: The regions.
          content:
            application/json:
              schema:
                type: object
                required: [service, regions]
                properties:
                  service: {$ref: "#/components/schemas/Health"}
                  regions: {type: array, items: {$ref: "#/components/schemas/Region"}}
                  notices: {type: array, items: {$ref: "#/components/schemas/Notice"}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: getRegion
      summary: One region
      responses:
        "200":
          description: The region.
          content: {application/json: {schema: {$ref: "#/components/schemas/Region"}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/network:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: getNetwork
      summary: The sites, cells and links in force
      responses:
        "200":
          description: The network.
          content: {application/json: {schema: {$ref: "#/components/schemas/Network"}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/load:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: getLoad
      summary: What runs where, and how busy each cell and link is
      responses:
        "200":
          description: The load.
          content: {application/json: {schema: {$ref: "#/components/schemas/Load"}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/observed:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: getObserved
      summary: What the core and the probes say, beside what the region works with
      responses:
        "200":
          description: The UPFs as of the last window or command, and the measured links and sites, those in trouble first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Observed"}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/windows:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: listWindows
      summary: The latest windows, oldest first
      parameters:
        - {name: after, in: query, description: Only windows that end later., schema: {type: string, format: date-time}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10080, default: 120}}
      responses:
        "200":
          description: The windows.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Window"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/plans:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: listPlans
      summary: The latest plans, newest first
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/PlanState"}}
        - name: admissions
          in: query
          description: Include the plans that only place new sessions. One that waits for approval is always included.
          schema: {type: boolean, default: false}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10080, default: 50}}
      responses:
        "200":
          description: The plans.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Plan"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/plans/{plan}:
    parameters: [{$ref: "#/components/parameters/region"}, {$ref: "#/components/parameters/plan"}]
    get:
      operationId: getPlan
      summary: One plan, with what it changes
      responses:
        "200":
          description: The plan. It has no detail while it is being solved, if that failed, or once its records expire.
          content:
            application/json:
              schema:
                type: object
                required: [plan]
                properties:
                  plan: {$ref: "#/components/schemas/Plan"}
                  detail: {$ref: "#/components/schemas/PlanDetail"}
                  actionsRan: {type: boolean, description: "Whether the detail lists the actions that really ran, and not the proposal."}
                  effect: {$ref: "#/components/schemas/PlanEffect"}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/plans/{plan}/actions.csv:
    parameters: [{$ref: "#/components/parameters/region"}, {$ref: "#/components/parameters/plan"}]
    get:
      operationId: getPlanActions
      summary: All of a plan's actions, for a spreadsheet
      responses:
        "200":
          description: A row for each action. Text that would run as a formula starts with an apostrophe.
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/sessions:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: listSessions
      summary: Open sessions, the worst first
      parameters:
        - {name: state, in: query, schema: {$ref: "#/components/schemas/SessionState"}}
        - {name: cell, in: query, schema: {type: string}}
        - {name: search, in: query, description: "Part of a session's, device's or cell's id.", schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}}
      responses:
        "200":
          description: How many match, and the worst of them.
          content:
            application/json:
              schema:
                type: object
                required: [matches, sessions]
                properties:
                  matches: {type: integer}
                  sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/sessions/{session}:
    parameters:
      - {$ref: "#/components/parameters/region"}
      - {name: session, in: path, required: true, schema: {type: string}}
    get:
      operationId: getSession
      summary: One session, with its latency hop by hop and its history
      responses:
        "200":
          description: The session. It has no branches without a working place.
          content:
            application/json:
              schema:
                type: object
                required: [session, branches]
                properties:
                  session: {$ref: "#/components/schemas/Session"}
                  branches: {type: array, items: {$ref: "#/components/schemas/Branch"}}
                  history:
                    type: array
                    description: Its share of the region's latest 10,000 re-anchorings and 10,000 other moves, newest first.
                    items: {$ref: "#/components/schemas/Move"}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/reanchorings:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: listReanchorings
      summary: The latest re-anchorings, newest first
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 50}}
      responses:
        "200":
          description: The re-anchorings.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Move"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /regions/{region}/commands:
    parameters: [{$ref: "#/components/parameters/region"}]
    get:
      operationId: listCommands
      summary: The latest 1,000 commands, newest first
      responses:
        "200":
          description: The commands.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/CommandRecord"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: giveCommand
      summary: Give a command, and wait up to 10 s for the region's answer
      description: Needs the operate token. The body may have 64 KiB.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Command"}
            example: {type: approve, plan: 7, comment: change 4711}
      responses:
        "200":
          description: The region accepted it.
          content: {application/json: {schema: {$ref: "#/components/schemas/CommandRecord"}}}
        "202":
          description: It is on the topic, and the region has not answered yet.
          content: {application/json: {schema: {$ref: "#/components/schemas/CommandRecord"}}}
        "409":
          description: The region refused it, as it does a plan that is stale or a policy that it cannot read.
          content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
        "429":
          description: Two what-ifs are being solved already.
          content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
        default: {$ref: "#/components/responses/Problem"}
  /dead-letters:
    get:
      operationId: listDeadLetters
      summary: The latest 100 records that the pipeline could not use, newest first
      responses:
        "200":
          description: Why each was refused. Their bytes stay on the topic.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/DeadLetter"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /ingest:
    get:
      operationId: getIngestCounts
      summary: What this console has taken in since it started
      responses:
        "200":
          description: The events sent to Kafka, and the reports that made none, by reason.
          content:
            application/json:
              schema:
                type: object
                required: [events, passedOver]
                properties:
                  events: {type: integer, format: int64}
                  passedOver: {type: object, additionalProperties: {type: integer, format: int64}}
        default: {$ref: "#/components/responses/Problem"}
  /ingest/events:
    post:
      operationId: postEvents
      summary: Post one event, a list of them, or one on each line
      security: [{bearer: []}, {ingestToken: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - {$ref: "#/components/schemas/Event"}
                - {type: array, items: {$ref: "#/components/schemas/Event"}}
          application/x-ndjson: {schema: {type: string}}
      responses:
        "204": {$ref: "#/components/responses/Stored"}
        default: {$ref: "#/components/responses/Problem"}
  /ingest/amf:
    post:
      operationId: postAmfNotification
      summary: The callback for an AMF's LOCATION_REPORT events
      security: [{bearer: []}, {ingestToken: []}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, description: An AmfEventNotification of 3GPP TS 29.518.}}}
      responses:
        "204": {$ref: "#/components/responses/Stored"}
        default: {$ref: "#/components/responses/Problem"}
  /ingest/smf:
    post:
      operationId: postSmfNotification
      summary: The callback for an SMF's PDU_SES_EST and PDU_SES_REL events
      security: [{bearer: []}, {ingestToken: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, description: An NsmfEventExposureNotification of 3GPP TS 29.508.}}
      responses:
        "204": {$ref: "#/components/responses/Stored"}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: "The read, operate or ingest token."}
    ingestToken: {type: apiKey, in: query, name: token, description: "The ingest token, for a core that can set no header."}
  parameters:
    region: {name: region, in: path, required: true, description: The network's name., schema: {type: string}}
    plan: {name: plan, in: path, required: true, schema: {type: integer, format: int64}}
  responses:
    Stored:
      description: Kafka has every event of the body, which may have 4 MiB.
    Problem:
      description: |
        400: malformed. 401: no token, or an unknown one. 403: a token for something else, a foreign Host, or another
        site's page. 404: no such thing. 413: too large. 415: not JSON. 422: the id of another command.
        503: Kafka did not confirm, or the console is still starting.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
  schemas:
    Time: {type: string, format: date-time}
    Names: {type: array, items: {type: string}}
    Mode: {type: string, enum: [auto, approve, dry-run, unknown], description: unknown until the region has reported.}
    Purpose: {type: string, enum: [first-placement, admission, scheduled, failure, operator, drain, what-if, cover]}
    PlanState: {type: string, enum: [requested, waiting, applied, refused, expired, superseded, failed, shown, withdrawn]}
    SessionState: {type: string, enum: [ok, violation, waiting, unserved]}
    CommandType:
      type: string
      description: Only a connector gives measured.
      enum:
        [set-mode, pause, resume, reconfigure, drain, undrain, approve, reject, what-if, set-policy,
         measured, forget-measurements, report-upfs, report-failure]
    Weights:
      type: object
      description: By cost term (activation, deployment, running, migration, routing, reassignment). A missing one is 0.
      additionalProperties: {type: number, minimum: 0}
    Problem:
      type: object
      description: A problem document of RFC 9457, which is also a ProblemDetails of 3GPP TS 29.571.
      required: [title, status, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        cause: {type: string}
        invalidParams:
          type: array
          items:
            type: object
            properties:
              param: {type: string, description: A JSON pointer.}
              reason: {type: string}
    Access:
      type: object
      required: [tokenNeeded, read, operate]
      properties:
        tokenNeeded: {type: boolean}
        read: {type: boolean}
        operate: {type: boolean}
    Health:
      type: object
      required: [ready, regionsReady, connected, now]
      properties:
        ready: {type: boolean, description: Whether it has read all that the topics held when it started.}
        regionsReady: {type: boolean, description: The same for everything but sessions and their moves.}
        connected: {type: boolean, description: Whether it has heard from Kafka in the last 10 s.}
        webhookError: {type: string, description: Why the webhook is being retried.}
        now: {$ref: "#/components/schemas/Time"}
    Region:
      type: object
      required: [name, networkVersion, mode, paused, drainedSites, sessions, violations, theta, recent]
      properties:
        name: {type: string}
        time: {type: string, format: date-time, description: The region's clock.}
        updatedAt: {type: string, format: date-time, description: "When it last reported, by the wall clock."}
        networkVersion: {type: integer, format: int64}
        mode: {$ref: "#/components/schemas/Mode"}
        paused: {type: boolean}
        drainedSites: {$ref: "#/components/schemas/Names"}
        sessions: {type: integer}
        violations: {type: integer, description: "L_t: sessions over their budget, plus waiting ones."}
        waiting: {type: integer}
        unserved: {type: integer, description: Sessions that a plan rejected.}
        theta: {type: integer, description: The most violations tolerated.}
        instances: {type: integer}
        activeSites: {type: integer}
        openPlan: {$ref: "#/components/schemas/Plan"}
        recent: {type: array, items: {type: integer}, description: "L_t of the latest windows, oldest first."}
        policy: {type: string, description: "The policy in force, like osr+reanchor."}
        ownPolicy: {type: boolean, description: Whether a command set it. Otherwise it follows the stream-app's flags.}
        reanchoring: {type: boolean, description: Whether that policy re-anchors sessions.}
    Network:
      type: object
      required: [name, version, roles, sites, cells, links]
      properties:
        name: {type: string}
        version: {type: integer, format: int64}
        roles: {type: array, items: {type: object, properties: {name: {type: string}, cpu: {type: number}}}}
        sites: {type: array, items: {$ref: "#/components/schemas/Node"}}
        cells: {type: array, items: {$ref: "#/components/schemas/Node"}}
        links:
          type: array
          items:
            type: object
            properties: {a: {type: string}, b: {type: string}, delayUs: {type: number}, mbps: {type: number}}
    Node:
      type: object
      required: [id]
      properties:
        id: {type: string}
        x: {type: number}
        "y": {type: number}
        lat: {type: number}
        lon: {type: number}
        cpu: {type: number, description: Sites only.}
    Instance:
      type: object
      required: [id, role, site]
      properties:
        id: {type: string}
        role: {type: string}
        site: {type: string}
        count: {type: integer, description: "1, except that above 1,000 instances an entry sums up a role on a site."}
        sessions: {type: integer, description: "With none, it is on standby."}
        cpu: {type: number, description: What those sessions take.}
    Load:
      type: object
      description: |
        The lists follow the order of that version's cells and links. Those of cells are empty above 50,000 cells, and
        that of links above 75,000 links.
      required: [networkVersion, instances, cellSessions, cellViolations, linkMbps]
      properties:
        networkVersion: {type: integer, format: int64}
        instances: {type: array, items: {$ref: "#/components/schemas/Instance"}}
        cellSessions: {type: array, items: {type: integer}}
        cellViolations: {type: array, items: {type: integer}}
        linkMbps: {type: array, items: {type: number}, description: The busier direction.}
    Observed:
      type: object
      required: [upfs, unsettledSessions, probed, probes]
      properties:
        upfs:
          type: array
          maxItems: 200
          items:
            type: object
            required: [address, observed]
            properties:
              address: {type: string}
              instance: {type: string, description: Left out if nobody has said whose address it is.}
              site: {type: string}
              planned: {type: integer, description: The region's sessions on it. Left out if the region does not run it.}
              observed: {type: integer, description: The core's sessions on it.}
        unsettledSessions: {type: integer, description: "Elsewhere than planned, for less than the settling time."}
        probed: {type: integer}
        probes:
          type: array
          maxItems: 1000
          items:
            type: object
            required: [a, down, answers]
            properties:
              a: {type: string, description: "A site, or one end of a link."}
              b: {type: string}
              down: {type: boolean, description: Whether the region does without it.}
              answers: {type: boolean, description: Whether its newest probe succeeded.}
              publishedUs: {type: number}
              inForceUs: {type: number}
              measuredUs: {type: number}
              at: {type: string, format: date-time, description: When its newest probe ran.}
    Window:
      type: object
      required: [windowEnd, sessions, violations, theta, scheduler, reconfigure, reason]
      properties:
        windowEnd: {$ref: "#/components/schemas/Time"}
        sessions: {type: integer}
        violations: {type: integer}
        waiting: {type: integer}
        unserved: {type: integer}
        theta: {type: integer}
        instances: {type: integer}
        activeSites: {type: integer}
        standingCost: {type: number}
        scheduler: {type: string}
        reconfigure: {type: boolean}
        requestId: {type: integer, format: int64, description: The last plan asked for in the window.}
        purpose: {$ref: "#/components/schemas/Purpose"}
        reason: {type: string, description: Why it acted or waited.}
        threshold: {type: number, description: The stopping rule acts when L_t reaches this.}
        mean: {type: number, description: The rule's mean of the next L.}
        withinTheta: {type: number, description: P(L <= theta).}
        partialMean: {type: number, description: The sum of l P(L = l) up to theta.}
        expectedMoved: {type: number}
        expectedPenalty: {type: number}
        forecastMean: {type: number, description: The next window's L if nothing is done.}
        forecastDeviation: {type: number}
        chanceOverTheta: {type: number}
        secondsOverBudget: {type: number, description: "The time that sessions were over budget, waiting or unserved."}
        sessionsMoved: {type: integer, description: "To another site, by a plan or a re-anchoring."}
        reanchorings: {type: integer}
        lateEvents: {type: integer, format: int64, description: Events that came after their own window had closed.}
        ignoredEvents: {type: integer, format: int64, description: "Repeats, and events that a newer one had overtaken."}
        reanchoringsShown: {type: integer, description: Those that a dry run would have made.}
        interruptions: {type: integer, description: "Placed sessions that a plan dropped, if only until a later step."}
    Plan:
      type: object
      required: [region, id, purpose, reconfiguration, state, time, reason, history]
      properties:
        region: {type: string}
        id: {type: integer, format: int64}
        purpose: {$ref: "#/components/schemas/Purpose"}
        reconfiguration: {type: boolean, description: "False for a first placement, an admission and a what-if."}
        state: {$ref: "#/components/schemas/PlanState"}
        time: {$ref: "#/components/schemas/Time"}
        reason: {type: string}
        expiresAt: {type: string, format: date-time, description: By the region's clock.}
        violationsBefore: {type: integer}
        violationsAfter: {type: integer}
        sessionsMoved: {type: integer}
        interruptions: {type: integer}
        history:
          type: array
          items:
            type: object
            properties:
              state: {$ref: "#/components/schemas/PlanState"}
              time: {$ref: "#/components/schemas/Time"}
              recordedAt: {$ref: "#/components/schemas/Time"}
              violations: {type: integer}
              reason: {type: string}
              who: {type: string}
    Placement:
      type: object
      properties:
        instances: {type: integer}
        groups:
          type: array
          items: {type: object, properties: {site: {type: string}, role: {type: string}, count: {type: integer}}}
        standby: {type: array, items: {type: string}, description: "After a plan: the instances kept with no session."}
    PlanDetail:
      type: object
      required: [solver, cost, before, after, actionCount, actions, rejectedCount, rejected]
      properties:
        solver: {type: string}
        solveMillis: {type: number}
        cost: {type: object, description: The total and each weighted term., additionalProperties: {type: number}}
        lowerBound: {type: number}
        gap: {type: number, description: "The most that it can be above the optimum, as a share of its cost."}
        optimal: {type: boolean}
        sessionsMoved: {type: integer}
        before: {$ref: "#/components/schemas/Placement"}
        after: {$ref: "#/components/schemas/Placement"}
        sitesDown: {$ref: "#/components/schemas/Names"}
        cells:
          type: array
          description: The cells that had sessions when the plan was asked for.
          items:
            type: object
            properties: {id: {type: string}, sessions: {type: integer}, violations: {type: integer}}
        actionCount: {type: integer}
        actionKinds: {type: object, description: How many there are of each kind., additionalProperties: {type: integer}}
        actions: {type: array, maxItems: 1000, items: {$ref: "#/components/schemas/Action"}}
        rejectedCount: {type: integer}
        rejected:
          type: array
          maxItems: 1000
          items: {type: object, properties: {id: {type: string}, reason: {type: string}}}
    PlanEffect:
      type: object
      description: What a waiting plan would do to the sessions, as of the region's last window or command.
      required: [violations, waiting, unserved, sessionsMoved, instancesKept]
      properties:
        violations: {type: integer}
        waiting: {type: integer}
        unserved: {type: integer}
        sessionsMoved: {type: integer}
        instancesKept: {$ref: "#/components/schemas/Names"}
        harm: {type: string, description: Why it would be withdrawn if it were approved now.}
    Notice:
      type: object
      description: One kind of fault in the input, over the last day and all regions. Unlocated sessions and a connector's troubles count as they stand.
      required: [kind, count, latestAt, detail]
      properties:
        kind:
          type: string
          enum:
            [deleted-unread, unlocated-sessions, unmatched-closing, expired-session, fast-clock, misplaced-event,
             settings-changed, source-failing, stale-probes, unmatched, unknown]
        count: {type: integer, format: int64}
        latestAt: {$ref: "#/components/schemas/Time"}
        detail: {type: string, description: The latest case.}
    Action:
      type: object
      required: [step, kind]
      properties:
        step: {type: integer}
        kind:
          type: string
          enum: [open-site, deploy-instance, migrate-instance, move-sessions, drop-sessions, retire-instance, close-site]
        site: {type: string}
        instance: {type: string}
        role: {type: string}
        fromSite: {type: string}
        sessions: {type: integer}
        from: {$ref: "#/components/schemas/Names"}
        to: {$ref: "#/components/schemas/Names"}
        breaksFirst: {type: boolean, description: Whether it interrupts service for lack of room.}
    Session:
      type: object
      required: [id, device, state, time, cell, chain, budgetUs]
      properties:
        id: {type: string}
        device: {type: string}
        state: {$ref: "#/components/schemas/SessionState"}
        time: {$ref: "#/components/schemas/Time"}
        cell: {type: string}
        chain: {type: string}
        latencyUs: {type: number}
        budgetUs: {type: number}
        instances: {$ref: "#/components/schemas/Names"}
        sites: {$ref: "#/components/schemas/Names"}
        paths: {type: array, items: {$ref: "#/components/schemas/Names"}, description: Hops that leave the shortest path.}
        upfAddress: {type: string, description: The UPF that the core says serves it.}
        reason: {type: string}
    Move:
      type: object
      description: A step that gives a session other instances. A plan's step has no session, cell, sites or latencies.
      required: [sequence, time, cause, from, to, fromSites, toSites]
      properties:
        sequence: {type: integer, format: int64, description: Its place among all the region's steps.}
        time: {$ref: "#/components/schemas/Time"}
        cause: {type: string, enum: [plan, reanchor, admit]}
        plan: {type: integer, format: int64}
        session: {type: string}
        cell: {type: string}
        from: {type: array, items: {type: string}, description: Its instances before. Empty if it had no place.}
        to: {type: array, items: {type: string}, description: Its instances afterwards. Empty if a plan dropped it.}
        fromSites: {$ref: "#/components/schemas/Names"}
        toSites: {$ref: "#/components/schemas/Names"}
        latencyBeforeUs: {type: number, description: Left out if it had no working path.}
        latencyUs: {type: number}
    Branch:
      type: object
      required: [latencyUs, steps]
      properties:
        latencyUs: {type: number}
        steps:
          type: array
          items:
            type: object
            required: [kind, us]
            properties:
              kind: {type: string, enum: [radio, path, function, data-network]}
              us: {type: number, description: Its share of the round trip.}
              nodes: {$ref: "#/components/schemas/Names"}
              instance: {type: string}
              role: {type: string}
              site: {type: string}
    Command:
      type: object
      required: [type]
      additionalProperties: false
      properties:
        type: {$ref: "#/components/schemas/CommandType"}
        mode: {type: string, enum: [auto, approve, dry-run], description: For set-mode.}
        policy:
          type: string
          maxLength: 500
          description: For set-policy, like osr+reanchor. Leave it out to go back to the stream-app's flags.
        plan: {type: integer, format: int64, description: For approve and reject.}
        sites: {type: array, items: {type: string}, description: "For drain and undrain, and those down in a what-if."}
        weights: {$ref: "#/components/schemas/Weights"}
        upfs:
          type: array
          description: For report-upfs, instances that run.
          items:
            type: object
            required: [id, site]
            properties: {id: {type: string}, role: {type: string, default: psa}, site: {type: string}, address: {type: string}}
        step: {type: object, description: "For report-failure, an action or a move as the webhook sent it."}
        id: {type: string, maxLength: 100, description: A retry with the same id is carried out once.}
        who: {type: string, maxLength: 100, description: "As the caller gives it. Default: the caller's address."}
        comment: {type: string, maxLength: 500}
    CommandRecord:
      type: object
      required: [id, type, who, at, outcome]
      properties:
        id: {type: string}
        type: {$ref: "#/components/schemas/CommandType"}
        who: {type: string}
        at: {$ref: "#/components/schemas/Time"}
        mode: {$ref: "#/components/schemas/Mode"}
        policy: {type: string}
        sites: {$ref: "#/components/schemas/Names"}
        weights: {$ref: "#/components/schemas/Weights"}
        comment: {type: string}
        outcome: {type: string, enum: [pending, accepted, refused]}
        reason: {type: string}
        plan: {type: integer, format: int64, description: The plan that it made or decided.}
    DeadLetter:
      type: object
      required: [recordedAt, source, reason]
      properties:
        recordedAt: {$ref: "#/components/schemas/Time"}
        source: {type: string}
        partition: {type: integer}
        offset: {type: integer, format: int64}
        reason: {type: string}
    Event:
      type: object
      required: [time, type, device]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        type: {type: string, enum: [opened, moved, closed]}
        device: {type: string}
        session: {type: string, description: For opened and closed.}
        cell: {type: string, description: For moved. An opened session without one waits for its device's location.}
        chain: {type: string, description: "For opened, like the fields that follow."}
        cpu: {type: number}
        mbps: {type: number}
        latencyUs: {type: number}
        routingCost: {type: number}
        reassignmentCost: {type: number}
        instances: {$ref: "#/components/schemas/Names"}
        upfAddress: {type: string, description: "The UPF that the core says serves it, in place of instances."}
