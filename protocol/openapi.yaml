openapi: 3.1.0
info:
  title: mediatord
  version: "1"
  description: |
    A mediator that steers no-regret learners to an equilibrium with advice and payments.

    **Numbering.** Players and rounds count from 1. Information sets, sequences and actions count from 0.
    Payoffs and payments are in the game's units; alpha and P are in reward ranges.

    **Waiting.** A request that must wait, for the solver or for other seats, is held for up to 20 seconds (see
    the parameter `wait`), and then gets 202. Send the same request again.

    **Repeats.** The mediator keeps each seat's last answered post. The same post again, in either encoding, gets
    the same reply. Any other post for a step already taken gets 409. A refused post leaves the step open.

    **Encodings.** The messages of a round also have a binary form, chosen by `Content-Type` and `Accept` with
    `application/octet-stream`. Any other body is read as JSON. Binary numbers are little-endian, with no padding.

    **Tokens.** A seat's routes need that seat's token. If the daemon has an operator token, all other routes but
    `/v1/health` need it, and it opens no seat.
servers:
  - url: /
security:
  - operator: []
  - {}

paths:
  /:
    get:
      operationId: dashboard
      summary: The dashboard
      description: Without a needed token the status is 401, and the body is still the page, which asks for one.
      responses:
        "200": {description: The page, content: {text/html: {schema: {type: string}}}}
        "401": {description: The page, content: {text/html: {schema: {type: string}}}}
        "403": {$ref: "#/components/responses/Problem"}
  /seat:
    get:
      operationId: seatPage
      summary: The page on which a person plays a seat
      description: "Its link is `/seat#run=ID&player=N&token=TOKEN`. The page itself holds no data."
      security: []
      responses:
        "200": {description: The page, content: {text/html: {schema: {type: string}}}}
        "403": {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      operationId: metrics
      summary: Prometheus metrics
      responses:
        "200": {description: The text format, content: {text/plain: {schema: {type: string}}}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/health:
    get:
      operationId: health
      summary: Liveness, and what needs the operator
      security: []
      responses:
        "200":
          description: The daemon is up
          content:
            application/json:
              schema:
                type: object
                required: [status, version]
                properties:
                  status: {enum: [ok, degraded], description: "`degraded` if there are `problems`"}
                  version: {type: string}
                  problems: {type: array, items: {type: string}, description: "A full disk, or damage in the store"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/openapi.yaml:
    get:
      operationId: contract
      summary: This document
      responses:
        "200": {description: This document, content: {application/yaml: {}}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/games:
    get:
      operationId: listGames
      summary: The built-in games
      responses:
        "200":
          description: Each game with its parameters
          content:
            application/json:
              schema:
                type: object
                required: [games]
                properties:
                  games: {type: array, items: {$ref: "#/components/schemas/Choice"}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/choices:
    get:
      operationId: listChoices
      summary: The concepts, payment rules, learners and settings that a run may name, and what fits each kind of game
      responses:
        "200":
          description: Each list
          content:
            application/json:
              schema:
                type: object
                required: [concepts, rules, learners, settings, kinds]
                properties:
                  concepts: {type: array, items: {$ref: "#/components/schemas/Choice"}}
                  rules: {type: array, items: {$ref: "#/components/schemas/Rule"}}
                  learners: {type: array, items: {$ref: "#/components/schemas/Choice"}}
                  settings: {type: array, items: {$ref: "#/components/schemas/Setting"}}
                  kinds: {type: array, items: {$ref: "#/components/schemas/Kind"}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/show:
    post:
      operationId: showGame
      summary: Describe the game of a create body
      requestBody: {$ref: "#/components/requestBodies/Create"}
      responses:
        "200":
          description: Players, sizes and payoff range
          content: {application/json: {schema: {$ref: "#/components/schemas/Game"}}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/efg:
    post:
      operationId: writeGame
      summary: The game of a create body, in Gambit's format
      requestBody: {$ref: "#/components/requestBodies/Create"}
      responses:
        "200": {description: An .efg file, content: {text/plain: {schema: {type: string}}}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/lp:
    post:
      operationId: writeLp
      summary: The linear program of a create body
      description: The reply comes when the file is whole, however long that takes within `max_solve_seconds`.
      requestBody: {$ref: "#/components/requestBodies/Create"}
      responses:
        "200": {description: An MPS file, content: {text/plain: {schema: {type: string}}}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs:
    get:
      operationId: listRuns
      summary: The runs, newest first
      description: A page ends early, with the run that takes it past about 4 MiB. Follow `next`.
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - name: from
          in: query
          description: The previous page's `next`
          schema: {type: integer, format: int64, minimum: 1}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [runs, next]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
                  unreadable:
                    description: Runs that are too damaged to describe. They can be deleted.
                    type: array
                    items: {type: object, required: [id, detail]}
                  next: {type: [integer, "null"]}
        4XX: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createRun
      summary: Create a run
      description: |
        The reply waits a second for the solver, so a small game is `running` at once. A game that proves too
        large in that time is refused here; later, the run's state becomes `failed`. 429 means `max_runs`.
      parameters:
        - name: Idempotency-Key
          in: header
          description: >
            A random string. The same key and body give the first reply again, until a seat has used its token.
            After a restart they give the same run with further tokens, since tokens are not stored.
          schema: {type: string}
        - name: attended
          in: query
          description: >
            Delete the run if, before it ends, it neither makes a step nor is read with `attended=true` for
            `abandon_timeout`. It suits a program that keeps the only copy of the tokens.
          schema: {type: boolean, default: false}
      requestBody: {$ref: "#/components/requestBodies/Create"}
      responses:
        "201":
          description: The run, with the only copy of its seats' tokens
          content:
            application/json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/Run"
                  - properties:
                      seats: {type: array, items: {type: object, required: [token]}}
          links:
            read: {operationId: readRun, parameters: {id: "$response.body#/id"}}
            equilibrium: {operationId: readEquilibrium, parameters: {id: "$response.body#/id"}}
            ledger: {operationId: readLedger, parameters: {id: "$response.body#/id"}}
            delete: {operationId: deleteRun, parameters: {id: "$response.body#/id"}}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: readRun
      summary: A run's state and summary
      parameters:
        - name: wait
          in: query
          description: Seconds to wait for the run to finish or fail. The reply is 200 either way.
          schema: {type: number, minimum: 0, maximum: 60, default: 0}
        - {name: attended, in: query, description: The run's creator is still there, schema: {type: boolean}}
      responses:
        "200": {description: The run, content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        4XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteRun
      summary: Stop a run, or its solve, and remove it
      responses:
        "204": {description: It is gone}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/equilibrium:
    get:
      operationId: readEquilibrium
      summary: The target, with its certificate
      description: 409 if the run has none, or has failed.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - name: advice
          in: query
          description: The most entries of `advice` to list. The list ends early, with `advice_complete` false, at about 16 MiB plus 1 KiB for each entry asked for
          schema: {type: integer, format: int64, minimum: 0, default: 1000}
        - name: plans
          in: query
          description: Also give a correlated equilibrium as a mixture of plans
          schema: {type: boolean, default: false}
        - name: links
          in: query
          description: On roads, also give each link's flows and times
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: The equilibrium
          content: {application/json: {schema: {$ref: "#/components/schemas/Equilibrium"}}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/rounds:
    get:
      operationId: readLedger
      summary: The ledger, a row per round played
      description: >
        A page ends early, with the round that takes it past 16 MiB. Follow `next` or `Link`. A CSV page is never cut if
        `limit` - 1, times the players, is at most 500,000. A thinned ledger is one page, with fewer spans if it could
        pass 16 MiB, and at worst only each span's last round. With over 64 players its extremes are those of the
        largest payment.
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: from, in: query, schema: {type: integer, format: int64, minimum: 1, default: 1}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100000, default: 10000}}
        - name: thin
          in: query
          description: >
            For charts, in place of `limit`: gives this many rounds whole, cuts the rest into about as many spans,
            the early ones shorter, and gives of each span the rows that hold a column's least or greatest value.
            So spikes are kept. The last round is always given.
          schema: {type: integer, minimum: 1, maximum: 10000}
        - name: smooth
          in: query
          description: With `thin`, gives each span as one row of its means, at its last round
          schema: {type: boolean, default: false}
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: >
            One page. A `Link` header names the next one, if there is one. CSV has the columns
            `round,objective,directness_gap,alpha,payment_1,...` and a header on every page.
          content:
            application/json:
              schema:
                type: object
                required: [rounds, next]
                properties:
                  rounds: {type: array, items: {$ref: "#/components/schemas/Round"}}
                  next: {type: [integer, "null"], description: The next page's `from`}
            text/csv: {schema: {type: string}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players:
    get:
      operationId: readPlayers
      summary: Each player's figures, a row per round and player
      description: Pages count rounds, and end early, as the ledger's do. 409 for rounds that the first release played.
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: from, in: query, schema: {type: integer, format: int64, minimum: 1, default: 1}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100000, default: 10000}}
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: One page. CSV has the columns `round,player,utility,payment,obeyed`.
          content:
            application/json:
              schema:
                type: object
                required: [rounds, next]
                properties:
                  rounds: {type: array, items: {type: object, required: [round, player, utility, payment, obeyed]}}
                  next: {type: [integer, "null"]}
            text/csv: {schema: {type: string}}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/outcomes:
    get:
      operationId: readOutcomes
      summary: Each terminal's probability under the target, and in the last tenth
      description: >
        `target` is null without fixed advice, and `played` before the last tenth. 409 for a run that only solves,
        has failed, or was finished by the first release.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: >
            In the order of the terminals. CSV has the columns `terminal,target,played`, and counts from 1. A crowd has its counts from
            0 in their place, and roads have their links with flows: `link,from,to,selfish,target,played`. A Markov game has
            `state,player,action,target,played`, with the times that each action is taken in a play.
          content:
            application/json:
              schema:
                type: object
                required: [target, played]
                properties:
                  target: {type: array, items: {type: [number, "null"]}}
                  played: {type: array, items: {type: [number, "null"]}}
            text/csv: {schema: {type: string}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/play:
    get:
      operationId: readPlay
      summary: The game's tree with those probabilities, and who was paid for what
      description: 409 as for the outcomes.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
        - name: nodes
          in: query
          description: The most nodes to list, up to 1 + 500,000 / players. The likeliest are kept
          schema: {type: integer, minimum: 1, maximum: 100000, default: 2000}
      responses:
        "200": {description: The account, content: {application/json: {schema: {$ref: "#/components/schemas/Play"}}}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/plays:
    get:
      operationId: getPlays
      summary: The sampled moves of a run with `record`, as CSV
      description: >
        A line for each move, with the columns `round`, `play`, `player`, `move`, `infoset`, `action`, `advice`, `utility`,
        `payment`, `infoset_label` and `action_label`. A page holds whole rounds, and ends after about 100,000 lines. The `Link`
        header names the next. A run without `record` gives 409.
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: from, in: query, schema: {type: integer, minimum: 1, maximum: 1000000000000, default: 1}}
        - {name: limit, in: query, description: Rounds, schema: {type: integer, minimum: 1, maximum: 100000, default: 10000}}
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {description: A page, content: {text/csv: {schema: {type: string}}}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/stop:
    post:
      operationId: stopRun
      summary: Finish a run after its open round, and keep it
      description: >
        The seats' replies to that round say that the run is over. If the round takes longer than `grace`, or the run is paused, it
        is dropped: its posts get 409, and `latest` is empty. The run's `settings` then have the `rounds` that were played, and
        `planned_rounds`. A finished run is let be. A stop that has not been answered with 200 does not outlast a restart.
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: grace, in: query, description: Seconds, schema: {type: integer, minimum: 0, maximum: 86400, default: 10}}
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {description: The finished run, content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/extend:
    post:
      operationId: extendRun
      summary: Open a finished run again, for more rounds
      description: >
        If each seat's `played_by` is the run's `learner` for it, or version 0.1.0 played the seat, the daemon plays the old
        rounds again with those learners. If that gives the stored ledger, it goes on with them as `startLearners` does, and
        `hosted` is true. Otherwise the reply has a further token for each party, and the run waits for them. A refusal, as past
        `max_learners`, leaves the run finished.
      parameters:
        - $ref: "#/components/parameters/id"
        - name: Idempotency-Key
          in: header
          description: >
            A random string. The same key and body are answered as the first time, also after a restart, until a seat has used
            its token or the run is extended again.
          schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [rounds]
              additionalProperties: false
              properties:
                rounds: {type: [integer, string], description: In all}
                own_learners: {type: boolean, default: false, description: Do not try the built-in learners}
      responses:
        "200": {description: "The run, with `hosted`", content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/rule:
    get:
      operationId: readRule
      summary: What the payer of a run with rule `external` needs to know
      description: These three routes take the token in the create reply's `payer`.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses:
        "200":
          description: Each player's decision problem, as its seat has it, and the most that it may be paid
          content:
            application/json:
              schema:
                type: object
                required: [feedback, rounds, burn_in, reward_range, players]
                properties:
                  players: {type: array, items: {type: object, required: [player, name, infosets, obedient, most]}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/rule/turn:
    get:
      operationId: readTurn
      summary: Wait until a round needs its payments, or the run has finished
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/wait"
      responses: &turnResponses
        "200":
          description: The round to pay for, and what was seen of the one before
          content:
            application/json:
              schema:
                type: object
                required: [round, budget_left, last]
                properties:
                  round: {type: integer, description: 0 once the run has finished}
                  absent: {type: integer, description: "The rounds whose `deadline` it missed. Nothing was paid in them, and a late post is let be"}
                  budget_left: {type: [number, "null"]}
                  last:
                    type: [object, "null"]
                    required: [round, objective, players, plays]
                    properties:
                      players:
                        description: "`weights` is the seat's strategy, or the share of the plays through each of its sequences"
                        type: array
                        items: {type: object, required: [payment, obeyed, weights]}
                      plays:
                        description: Under trajectory feedback, how the plays ended, with each seat's last sequence
                        type: array
                        items: {type: object, required: [terminal, share, sequences]}
            application/octet-stream:
              schema:
                type: string
                format: binary
                description: >
                  All `f64`: round, budget_left; and if there is a last round: its round, objective, each seat's payment, each
                  seat's obeyed, all seats' weights, and per play its terminal, share and sequences
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/rule/rounds/{t}/payments:
    post:
      operationId: postPayments
      summary: Give a round's payments, and wait for the next turn
      description: >
        Each is from 0 to the seat's `most`, or the post gets 400. Offers that could pass the budget are scaled down. The same
        post may be sent again.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - {name: t, in: path, required: true, schema: {type: integer, minimum: 1}}
        - $ref: "#/components/parameters/wait"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [payments]
              properties:
                payments: {type: array, description: "Per seat, an amount per sequence", items: {type: array, items: {type: number}}}
          application/octet-stream:
            schema: {type: string, format: binary, description: "The same as `f64`, end to end"}
      responses: *turnResponses
  /v1/runs/{id}/learners:
    post:
      operationId: startLearners
      summary: Have the daemon play seats
      description: >
        By default it takes each seat that is `absent` or `silent`, and answers 409 if there is none. Each gets the run's
        `learner` for it, on a thread of the daemon, and gives the rounds that `steer learn` would. They are stored with the
        run, and go on after a restart. Other posts for their seats get 409. `max_learners` bounds them.
      parameters:
        - $ref: "#/components/parameters/id"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                players: {type: [array, "null"], minItems: 1, items: {type: integer, minimum: 1}, description: "These seats, whatever their state"}
                learner: {type: [string, "null"], description: In place of the run's}
      responses:
        "200":
          description: The players whose seats were taken
          content:
            application/json:
              schema: {type: object, required: [started], properties: {started: {type: array, items: {type: integer}}}}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/token:
    post:
      operationId: replaceSeatToken
      summary: Give a seat a new token
      description: >
        The old one opens nothing from then on, and a request that waits with it gets 401. 409 if the run has ended, or the
        daemon plays the seat.
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
      responses: &tokenResponses
        "200":
          description: The token, which is not shown again
          content:
            application/json:
              schema: {type: object, required: [token], properties: {token: {type: string}, public_url: {type: string}}}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/rule/token:
    post:
      operationId: replacePayerToken
      summary: Give the payer a new token, likewise
      parameters:
        - $ref: "#/components/parameters/id"
      responses: *tokenResponses
  /v1/runs/{id}/players/{n}/turn:
    get:
      operationId: readSeatTurn
      summary: The seat's turn in words
      description: >
        It waits until the seat has a choice to make, or the run has finished. The mediator opens the rounds of a seat that
        uses this route. A run with full feedback answers 409.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - $ref: "#/components/parameters/wait"
        - &turnFormat {name: format, in: query, description: "`text` gives only the turn's text, as `Accept: text/plain` does", schema: {enum: [json, text]}}
        - {name: peek, in: query, description: "Do not start the clock of a `deadline`", schema: {type: boolean}}
      responses: &wordsResponses
        "200":
          description: The turn
          content:
            application/json: {schema: {$ref: "#/components/schemas/Turn"}}
            text/plain: {schema: {type: string}}
        "202":
          description: Not yet; ask again. It is a Turn whose state is `waiting`, or while the game is solved a NotYet
          content:
            application/json: {schema: {type: object, required: [state]}}
            text/plain: {schema: {type: string}}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
    post:
      operationId: postAction
      summary: Take an action, and get the next turn
      description: >
        The action answers the `turn` that it names, or else the last one that the seat was shown. So the same request may be
        sent again, and is played once. One that missed its deadline is not played, and gets the next turn with `late`.
        An action that is not on offer gets 422, with those that are.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - $ref: "#/components/parameters/wait"
        - *turnFormat
        - $ref: "#/components/parameters/playedBy"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [action]
              additionalProperties: false
              properties:
                action: {type: [string, integer], description: "Its name, in any letter case; or if the turn is `numbered`, its number from 1"}
                turn: {type: [string, "null"]}
                fallback: {type: boolean, description: "The action is not its player's choice. It is played as any other, and counted in the summary"}
          text/plain: {schema: {type: string, description: Only the action}}
      responses: *wordsResponses
  /v1/runs/{id}/players/{n}/batch:
    post:
      operationId: postBatch
      summary: Many seats' requests in one
      description: >
        The bearer token is that of seat `n`, and each entry has its own seat's too. If one token is wrong, the batch gets 401 and
        nothing is posted. Players come in rising order, each once. An entry with a `post` is that seat's post for `round`; with
        `describe` it asks for the seat; with neither, for its latest reply, or before its first post the offer. The batch is
        answered as soon as any entry can be. Send those that are `waiting` again as they were.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/steps"
        - $ref: "#/components/parameters/playedBy"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [seats]
              additionalProperties: false
              properties:
                seats:
                  type: array
                  minItems: 1
                  items:
                    type: object
                    required: [player, token]
                    additionalProperties: false
                    properties:
                      player: {type: integer, minimum: 1, maximum: 2147483647}
                      token: {type: string}
                      round: {type: integer, format: int64, minimum: 1}
                      post:
                        description: The body of the seat's own post
                        type: object
                        additionalProperties: false
                        properties:
                          strategy: {type: array, items: {type: number}}
                          step: {type: integer, minimum: 0, maximum: 2147483647}
                          actions: {type: array, items: {type: integer, minimum: 0, maximum: 2147483647}}
                      played_by: {type: string, maxLength: 200, pattern: "^[ -~]*$", description: "For this post, in place of `Played-By`"}
                      describe: {type: boolean}
          application/octet-stream:
            schema:
              type: string
              format: binary
              description: >
                Per entry `u32 player, u32 ask, i64 round`, then the token and the binary post, each after its size as a `u64`.
                `ask` is 0 to post, 1 for the latest reply and 2 for the seat. With 256 added, the entry's `played_by` follows
                its post, likewise after its size.
      responses:
        "200":
          description: An answer per entry, in their order. Offers have no recommendations
          content:
            application/json:
              schema:
                type: object
                required: [seats]
                properties:
                  seats:
                    type: array
                    description: "Each has one key: `waiting`, `reply`, `offer`, `seat` or `problem`"
                    items: {type: object}
            application/octet-stream:
              schema:
                type: string
                format: binary
                description: >
                  Per entry a `u64`, the position of its key in that list from 0, and a body after its size as a `u64`. A seat and
                  a problem are in JSON.
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}:
    get:
      operationId: readSeat
      summary: The seat's decision problem
      security: [{seat: []}]
      parameters: &seatParameters
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - $ref: "#/components/parameters/wait"
      responses:
        "200": {description: The seat, content: {application/json: {schema: {$ref: "#/components/schemas/Seat"}}}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/offer:
    get:
      operationId: readOffer
      summary: The open round's recommendations and payment function
      security: [{seat: []}]
      parameters: *seatParameters
      responses:
        "200":
          description: The offer
          content:
            application/json: {schema: {$ref: "#/components/schemas/Offer"}}
            application/octet-stream: {schema: {$ref: "#/components/schemas/BinaryOffer"}}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/payments:
    get:
      operationId: readPayments
      summary: The amounts of an offer of the form `per_sequence`
      description: >
        A play brings the amount of the seat's last sequence on it. Under trajectory feedback the amounts are the
        open round's, fixed before anyone moves. Under full feedback they follow from the others' strategies, and so
        are those of the round last played. Under a rule that pays in another form they are the posted prices,
        and 409 if it pays none.
      security: [{seat: []}]
      parameters: *seatParameters
      responses:
        "200":
          description: The amounts
          content:
            application/json:
              schema:
                type: object
                required: [round, paid, amounts]
                properties:
                  round: {type: integer, description: 0 if there is none yet}
                  paid:
                    description: The amounts above 0, with the labels of the information set and the action
                    type: array
                    items: {type: object, required: [sequence, at, play, amount]}
                  amounts: {type: array, items: {type: number}, description: One per sequence}
            application/octet-stream:
              schema: {type: string, format: binary, description: "`i64 round, f64 amounts[sequences]`"}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/latest:
    get:
      operationId: readLatestReply
      summary: The reply to the seat's latest post
      description: >
        For a learner that takes over a seat: the reply holds either prompts to answer or the open round's offer.
        It waits if that post is not answered yet.
      security: [{seat: []}]
      parameters:
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/steps"
      responses:
        "200": {$ref: "#/components/responses/Reply"}
        "202": {$ref: "#/components/responses/NotYet"}
        "204": {description: The seat has not posted yet}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/rounds/{t}/strategy:
    post:
      operationId: postStrategy
      summary: Play a round under full feedback
      description: >
        The reply comes once every seat has sent its strategy. A run with trajectory feedback answers 409.
        A strategy must be finite and meet the flow constraints within 1e-6, else 422. 503 means that the daemon
        is stopping; send it again later.
      security: [{seat: []}]
      parameters: &postParameters
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/player"
        - {name: t, in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/steps"
        - $ref: "#/components/parameters/playedBy"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [strategy]
              additionalProperties: false
              properties:
                strategy:
                  type: array
                  items: {type: number}
                  description: In sequence form. Entry 0 is 1, and each set's entries sum to its parent's.
          application/octet-stream:
            schema: {type: string, format: binary, description: "`f64 strategy[sequences]`"}
      responses: &postResponses
        "200": {$ref: "#/components/responses/Reply"}
        "202": {$ref: "#/components/responses/NotYet"}
        4XX: {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /v1/runs/{id}/players/{n}/rounds/{t}/moves:
    post:
      operationId: postMoves
      summary: Take a step of a round under trajectory feedback
      description: >
        Open the round with step 0 and no actions, as in `{}`. While the reply has `prompts`, answer with its
        `step` and one action per prompt. The last reply has `results`. A reply comes only when the seat must move
        or the round is over, and each seat counts its own steps, so they tell nothing of the others' moves. A run with full feedback answers 409.
      security: [{seat: []}]
      parameters: *postParameters
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                step: {type: integer, minimum: 0, maximum: 2147483647, default: 0}
                actions:
                  type: array
                  items: {type: integer, minimum: 0, maximum: 2147483647}
                  description: For each prompt, a position in that information set's `actions`
          application/octet-stream:
            schema: {type: string, format: binary, description: "`u32 step, i32 actions[prompts]`"}
      responses: *postResponses

components:
  securitySchemes:
    operator: {type: http, scheme: bearer, description: The daemon's `operator_token`}
    seat: {type: http, scheme: bearer, description: The token that creating the run gave for this seat}

  parameters:
    id: {name: id, in: path, required: true, schema: {type: string, pattern: "^[0-9a-f]{16}$"}}
    player: {name: "n", in: path, required: true, schema: {type: integer, minimum: 1}}
    playedBy:
      name: Played-By
      in: header
      description: >
        What plays the seat, or all seats of the batch, for the run's `played_by`. Send it with every post: one without it
        is an unknown player's. Anything but printable ASCII, or over 200 bytes, gets 400.
      schema: {type: string, maxLength: 200, pattern: "^[ -~]*$"}
    steps:
      name: steps
      in: query
      description: Whether a reply has the steps of a Markov game. The default is true in JSON, and false in binary.
      schema: {enum: ["true", "false"]}
    format:
      name: format
      in: query
      description: "`Accept: text/csv` works too"
      schema: {enum: [json, csv], default: json}
    wait:
      name: wait
      in: query
      description: Seconds to wait before 202. The default is the daemon's `wait_seconds`.
      schema: {type: number, minimum: 0, maximum: 60}

  requestBodies:
    Create:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Create"}
          examples:
            builtin: {value: {game: chicken}}
            sampled: {value: {game: sheriff, feedback: trajectory, rounds: 50}}

  responses:
    Problem:
      description: >
        400: not JSON, or a bad `Played-By`. 401: a missing or wrong token. 403: a foreign `Host` or `Origin`. 404: no such run, seat
        or route. 409: not now, or not for this run. 413, 429: past a limit. 422: bad input, or past a limit.
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}
    NotYet:
      description: Not yet; ask again. A post has been taken.
      content:
        application/json:
          schema:
            type: object
            required: [state, detail]
            properties:
              state: {$ref: "#/components/schemas/State"}
              detail: {type: string, description: What the request waits for}
    Reply:
      description: What the step brought
      content:
        application/json:
          schema:
            oneOf:
              - $ref: "#/components/schemas/UtilityReply"
              - $ref: "#/components/schemas/PromptsReply"
              - $ref: "#/components/schemas/ResultsReply"
        application/octet-stream: {schema: {$ref: "#/components/schemas/BinaryReply"}}

  schemas:
    Problem:
      description: An RFC 9457 problem document
      type: object
      required: [type, title, status, detail, code]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: The whole explanation}
        code: {enum: [invalid, limit, not_found, conflict, denied, unavailable, no_memory, cancelled, failed]}
        field: {type: string, description: The key or parameter at fault}
        line: {type: integer, description: "Of a game or objective file, from 1"}
        limit: {type: string, description: The daemon's setting that was passed}

    Choice:
      type: object
      required: [name, summary]
      properties:
        name: {type: string}
        summary: {type: string}
        kind: {type: string, description: "Only of a built-in game: a name in the `kinds` of /v1/choices"}
        parameters:
          type: array
          items:
            type: object
            required: [name, default, summary]
            properties: {name: {type: string}, default: {type: string}, summary: {type: string}}

    Rule:
      type: object
      required: [name, summary, feedback, online, pays, priced]
      properties:
        feedback: {type: array, items: {enum: [full, trajectory]}}
        online: {type: boolean, description: The mediator learns its advice as it goes}
        external: {type: boolean, description: A party outside gives the payments}
        priced: {type: boolean, description: It can hold a target that is no equilibrium}
        settings:
          description: The keys of the group `payments` that it reads. Summaries of the first two releases have none
          type: array
          items: {type: string}

    Kind:
      description: A kind of game
      type: object
      required: [name, rules, refused]
      properties:
        name: {type: string}
        rules: {type: array, items: {type: string}, description: The payment rules that fit it}
        refused: {type: array, items: {type: string}, description: The keys of `Create` that do not}

    Setting:
      description: A key of `Create`, with what a form needs to ask for it
      type: object
      required: [name, title, summary, kind, group, default, words, least, most]
      properties:
        kind: {enum: [text, numbers, game, file, switch, word, integer, real], description: "`numbers` also takes a list or a file"}
        group: {enum: [game, target, learners, payments, play, unlisted]}
        default: {type: [string, "null"], description: "A value, or else words"}
        words: {type: [string, "null"], description: "Those that it takes, with spaces between them"}

    Create:
      description: >
        Give exactly one of `game`, `game_text` and `game_base64`. Names take any letter case. A null counts as
        absent, and a number or a switch may come as a string, as on a command line.
      type: object
      additionalProperties: false
      properties:
        game: {type: [string, "null"], description: "A built-in, such as `sheriff:items=10`; never a path"}
        game_text: {type: [string, "null"], description: "The text of an .efg, .nfg, CSV, TSV or TNTP file"}
        game_base64: {type: [string, "null"], description: "Such a file's bytes, in any text encoding"}
        trips: {type: [string, "null"], description: "A path, which only a client can read; send one of the next two"}
        trips_text: {type: [string, "null"], description: "A road network's demand.csv or X_trips.tntp, unless that is joined on to the game"}
        trips_base64: {type: [string, "null"]}
        nodes: {type: [string, "null"], description: Likewise}
        nodes_text: {type: [string, "null"], description: "Its node.csv, or X_node.tntp for the map"}
        nodes_base64: {type: [string, "null"]}
        config: {type: [string, "null"], description: "A path, as `trips` is"}
        config_text: {type: [string, "null"], description: "Its config.csv, with the units of GMNS"}
        config_base64: {type: [string, "null"]}
        toll_factor:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1000000000
          description: On roads, the minutes that a unit of toll counts as, in place of the file's `<TOLL FACTOR>`
        distance_factor:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1000000000
          description: Likewise for a unit of length, in place of `<DISTANCE FACTOR>`
        uptake:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1
          default: 1
          description: On roads, the share of each trip's drivers who take advice and payments. The others have seats of their own
        slip:
          type: [number, string, "null"]
          minimum: 0
          maximum: 0.5
          default: 0
          description: In a crowd, the chance that a player takes the other action than it meant to
        ledger:
          type: [string, "null"]
          default: auto
          description: "What is kept of each round: `seats` or `totals`. `auto` is totals on roads and in crowds of over 16 seats"
        table:
          type: [string, "null"]
          default: auto
          description: >
            How to read a payoff table: `auto`, `pairs`, `zero-sum`, `symmetric`, `matrices` or `profiles`. `version-1` reads
            tables and objective files as the runs of a version 1 data folder were read, faults included.
        labels:
          type: [string, "null"]
          default: auto
          description: "Where a table's labels are: `auto`, `none`, `rows`, `columns` or `both`"
        label: {type: [string, "null"], maxLength: 200, description: "A name for lists, such as the file's"}
        concept:
          type: [string, "null"]
          description: "`efce` (the default), `efcce`, `nfcce`, `cert`, `ccert`, `nfccert`, `comm`, `bce`, `ce`, `cce` or `none`"
        objective:
          type: [string, array, "null"]
          items: {type: number}
          description: "`welfare`, `player:N`, `weights:1,0,-1`, `worst-off`, on roads `selfish`, or a number per terminal. The default is the game's"
        objective_base64:
          type: [string, "null"]
          description: In place of `objective`, the bytes of a file with a number per terminal
        target:
          type: [string, "null"]
          description: >
            In place of `concept`, a profile such as `NE,0,1,1/2,1/2`. The objective is then only measured. Without
            `payment_cost` it must be a Nash equilibrium.
        outcome:
          type: [string, array, integer, "null"]
          items: {type: number}
          description: "A probability per terminal, as a list or as `0,1/2,1/2,0`. The advice of least price that gives it is found. In a crowd, the count that is advised the first action"
        model: {type: [string, "null"], description: "A built-in with the same tree, by whose payoffs the mediator solves and pays"}
        model_text: {type: [string, "null"], description: "In place of `model`, a file's text"}
        model_base64: {type: [string, "null"], description: "In place of `model`, a file's bytes"}
        outcome_base64: {type: [string, "null"], description: "In place of `outcome`, the bytes of a file"}
        strict:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1
          default: 0
          description: Leaving must cost the leaver so many reward ranges
        payment_cost:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1000000000
          description: Maximise the objective less this times the price. Without it or `outcome`, the price must be 0
        discount:
          type: [number, string, "null"]
          minimum: 0.000000001
          maximum: 1
          description: "Repeats a game in strategic form, or replaces a Markov game's discount: a play goes on after each step with this chance"
        horizon:
          type: [integer, string, "null"]
          minimum: 1
          maximum: 10000000
          description: Repeats a game in strategic form, or ends a Markov game, so that a play has at most this many steps
        memory:
          type: [integer, string, "null"]
          minimum: 0
          maximum: 64
          default: 1
          description: The state of a repeated game is its last so many joint actions
        forgive:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1
          description: In a Markov game, punish whoever leaves, and forgive with this chance on each step
        max_price:
          type: [number, string, "null"]
          minimum: 0
          description: Take the best target whose price, for all players together, is at most this
        gap:
          type: [number, string, "null"]
          minimum: 0
          default: 0
          description: Accept an equilibrium whose net value is within this of the upper bound
        simultaneous:
          type: [boolean, string, "null"]
          default: false
          description: >-
            In a tree, moves in a row that are hidden from each other are one step: all report, then all are
            advised, then all move
        best_effort:
          type: [boolean, string, "null"]
          default: false
          description: At a limit, take the best equilibrium found in place of a refusal, or else advice at a price
        rule:
          type: [string, "null"]
          description: >
            `trajectory` (the default), `top-up`, `discover`, `blind`, `external`, `normal-form`, `full-feedback`, `online`, `online-normal-form` or `none`
            (the default under concept `none`)
        feedback: {type: [string, "null"], description: "`full` or `trajectory`. The default is what the rule needs, else `full`"}
        learner:
          type: [string, array, "null"]
          items: {type: string}
          description: >
            One for all seats, or one per seat, such as `mwu:eta=0.1`. The mediator checks that it suits the run
            and tells it to the seat. Any program may play all the same. `external` stands for a program of the
            creator's own, of which the mediator knows nothing.
        rounds: {type: [integer, string, "null"], minimum: 1, maximum: 1000000000000, default: 1000}
        playouts: {type: [integer, string, "null"], minimum: 1, default: 250}
        margin: {type: [number, string, "null"], minimum: 0, maximum: 100, default: 0.3}
        p_mult: {type: [number, string, "null"], minimum: 0, maximum: 1000000000, default: 2}
        alpha:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1000000000
          default: adaptive
          description: A number, `adaptive` or `theory`. Under rule `posted` a number, 0.3 unless given
        fade: {type: [number, string, "null"], minimum: 0.000000001, maximum: 1000000000000, description: "R: in round t, an alpha that is a number is divided by 1 + t / R"}
        tolerance:
          type: [number, string, "null"]
          minimum: 0.000000001
          maximum: 1
          default: auto
          description: Rule `blind` raises a price only where more than this share leaves. A number, or `auto`
        lambda: {type: [number, string, "null"], minimum: 0.000000001, maximum: 1000000000, default: 100}
        burn_in: {type: [integer, string, "null"], minimum: 0, maximum: 1000000000000, default: 10}
        pay_until: {type: [integer, string, "null"], minimum: 0, maximum: 1000000000000, description: "Nothing is paid after this round, not even posted prices. Advice goes on"}
        budget: {type: [number, string, "null"], minimum: 0}
        allowance:
          type: [number, string, "null"]
          minimum: 0
          maximum: 1000000000
          description: "A: beyond the posted prices, a seat is paid at most A sqrt(t) reward ranges in t rounds"
        regret_constant:
          type: [number, string, "null"]
          minimum: 0.000000001
          maximum: 1000000000
          default: 1
          description: C in the regret bound C sqrt(T) that alpha `theory` assumes
        seed:
          type: [integer, string, "null"]
          format: int64
          minimum: 0
          default: 1
          description: >
            Fixes the deal of sampled plays, so keep it from learners that you do not trust. It may be up to
            2^63 - 1. Where JSON numbers are doubles, as in JavaScript, send one above 2^53 as a string.
        deadline:
          type: [number, string, "null"]
          minimum: 0.001
          maximum: 10000000
          description: >
            Seconds that a step waits, counted from the first seat's first post or from the step before. Then a stand-in moves
            for each late seat, which is not paid for that round and has not obeyed in it. A late post is not played. Its reply is
            the one that ended the latest round, or in the same round the seat's open prompts.
        stand_in: {type: [string, "null"], description: "The learner that moves for a late seat; `random` unless given"}
        briefing: {type: [string, "null"], description: "A text of up to 16 KiB for each turn in words. It is never a path"}
        briefing_text: {type: [string, "null"], description: The same}
        briefing_base64: {type: [string, "null"]}
        reveal:
          type: [boolean, string, "null"]
          default: false
          description: A turn in words also shows the game's payoffs, and what everybody played in the last round
        record: {type: [boolean, string, "null"], default: false, description: "Keep each sampled move, up to 5,000,000, for `getPlays`"}
        hosted:
          type: [boolean, string, "null"]
          default: false
          description: >
            The mediator plays every seat itself with the run's `learner`, within `max_learners`. The ledger is that of
            separate processes.
        brief:
          type: [boolean, string, "null"]
          default: false
          description: With `solve_only`, on roads and in crowds, the run's game and summary have no `players` listed, which is faster
        solve_only:
          type: [boolean, string, "null"]
          default: false
          description: The run has no seats, and finishes once it has its equilibrium

    Settings:
      description: The create body without files, with every default filled in
      type: object
      required: [game, label, concept, objective, target, rule, feedback, learner, rounds, playouts, p_mult, alpha,
                 lambda, burn_in, budget, regret_constant, seed, solve_only]
      properties:
        game: {type: [string, "null"], description: Null for a file}
        table: {type: string}
        labels: {type: string}
        trips: {type: "null"}
        nodes: {type: "null"}
        config: {type: "null"}
        toll_factor: {type: [number, "null"]}
        distance_factor: {type: [number, "null"]}
        uptake: {type: number}
        slip: {type: number}
        ledger: {enum: [auto, seats, totals]}
        label: {type: [string, "null"]}
        concept: {type: [string, "null"], description: Null with a target}
        objective: {type: [string, "null"], description: Null for a number per terminal}
        target: {type: [string, "null"]}
        outcome: {type: [string, "null"], description: Null for a list or a file too}
        model: {type: [string, "null"]}
        uploaded: {type: array, items: {enum: [model, outcome]}, description: "Those of the two that were a file or a list, if any"}
        strict: {type: number}
        gap: {type: number}
        best_effort: {type: boolean}
        simultaneous: {type: boolean}
        payment_cost: {type: [number, "null"]}
        max_price: {type: [number, "null"]}
        discount: {type: [number, "null"]}
        horizon: {type: [integer, "null"]}
        memory: {type: integer}
        forgive: {type: [number, "null"]}
        rule: {type: string}
        margin: {type: number}
        feedback: {enum: [full, trajectory]}
        learner: {type: array, items: {type: string}, description: "One per seat; on roads and in crowds perhaps one for all"}
        rounds: {type: integer}
        playouts: {type: integer}
        p_mult: {type: number}
        alpha: {type: [number, string]}
        lambda: {type: number}
        tolerance: {type: [number, string]}
        burn_in: {type: integer}
        pay_until: {type: [integer, "null"]}
        budget: {type: [number, "null"]}
        allowance: {type: [number, "null"]}
        fade: {type: [number, "null"]}
        regret_constant: {type: number}
        seed: {type: integer}
        hosted: {type: boolean}
        record: {type: boolean}
        planned_rounds: {type: integer, description: Only in a run that was stopped early}
        deadline: {type: [number, "null"]}
        stand_in: {type: [string, "null"]}
        briefing: {type: [string, "null"]}
        reveal: {type: boolean}
        brief: {type: boolean}
        solve_only: {type: boolean}

    Game:
      type: object
      required: [title, strategic, players, nodes, terminals, depth, payoff_min, payoff_max, default_objective]
      properties:
        title: {type: string}
        kind: {enum: [tree, roads, crowd, markov], description: "Only a tree has nodes and terminals"}
        states: {type: integer, description: "Only in a Markov game, as are the next five. Its payoffs are those of one step"}
        joint_actions: {type: integer, description: Of all states together}
        discount: {type: number}
        continuing: {type: boolean, description: A sampled play begins where the last one was cut off}
        longest_play: {type: number, description: No way of playing has more steps on average}
        gauges: {type: array, items: {type: string}, description: The further members of its Round and its Measures}
        network: {type: object, required: [nodes, links, drivers], description: Only on roads}
        actions: {type: array, items: {type: string}, description: Only in a crowd}
        strategic: {type: boolean}
        players:
          type: array
          items:
            type: object
            required: [player, name, infosets, sequences]
            properties:
              player: {type: integer}
              name: {type: string}
              infosets: {type: integer}
              sequences: {type: integer, description: The empty one included}
        nodes: {type: integer}
        terminals: {type: integer}
        depth: {type: integer}
        payoff_min: {type: number}
        payoff_max: {type: number}
        default_objective: {type: string}
        layout: {enum: [pairs, zero-sum, symmetric, matrices, profiles, bayesian, crowd, states], description: Only for a table}
        note: {type: string, description: "How the file was read, where that took a choice"}
        notices: {type: array, items: {type: string}, description: How the input was taken}

    State:
      description: A `paused` run waits for a silent seat or for disk space, and goes on by itself.
      enum: [solving, running, paused, finished, failed]

    Run:
      type: object
      required: [id, created, state, round, game, settings, seats, waiting_for, paused_because, progress, error, summary]
      properties:
        id: {type: string}
        created: {type: string, format: date-time}
        inputs: {type: string, description: "A digest of the game, the model, the objective and the outcome. Runs of the first two releases have none"}
        state: {$ref: "#/components/schemas/State"}
        round: {type: integer, description: "The open round; 0 before the first, and the last once finished"}
        game: {$ref: "#/components/schemas/Game"}
        settings: {$ref: "#/components/schemas/Settings"}
        seats:
          type: array
          items:
            type: object
            required: [player, name, state, played_by]
            properties:
              player: {type: integer}
              name: {type: string}
              state:
                description: >
                  `absent`: not heard from since the daemon started. `thinking`: the step waits for it. `silent`:
                  it has for longer than `seat_timeout`, or has not posted since a stand-in did. `posted`: it waits for others.
                enum: [absent, thinking, silent, posted, done]
              played_by:
                description: >
                  The name that the seat's posts gave; null if they gave none, or a release up to 0.1.0 took them. A seat that
                  changed hands has up to three names, as in `cfr+, then unknown, then mwu, then others`.
                type: [string, "null"]
              token: {type: string}
        public_url: {type: string, description: "In the reply that creates or extends the run, if the daemon has that setting"}
        waiting_for: {type: array, items: {type: integer}}
        paused_because: {type: [string, "null"]}
        rollbacks:
          description: Each time that the store was found to have lost rounds or steps of the run
          type: array
          items:
            type: object
            required: [noticed, rounds_before, rounds_after, detail]
            properties: {rounds_before: {type: [integer, "null"], description: Null if that is not known}}
        notices:
          description: >
            Where the request may not do as was meant. Show them to the user. The list may grow once the game is
            solved. A run that ended under the first release has none.
          type: array
          items: {type: string}
        progress:
          description: While solving, and after a solve that failed
          type: [object, "null"]
          required: [phase, lower_bound, upper_bound]
          properties:
            phase: {type: string}
            lower_bound: {type: [number, "null"]}
            upper_bound: {type: [number, "null"]}
        error:
          description: Why the run failed. The codes `invalid` and `limit` put the fault with the input.
          oneOf: [{$ref: "#/components/schemas/Problem"}, {type: "null"}]
        summary:
          description: Of the rounds so far; null while solving
          oneOf: [{$ref: "#/components/schemas/Summary"}, {type: "null"}]

    Summary:
      description: It holds no id and no time, so the same request and learners give the same one.
      type: object
      required: [optimum, rounds, total_payment, settled_round, average, tail, optimality_gap, regret,
                 budget_out_round, guarantee, players, settings]
      properties:
        verdict: {$ref: "#/components/schemas/Verdict"}
        kind: {type: string, description: "The game's. The first two releases stored none"}
        notices: {type: array, items: {type: string}, description: "The run's"}
        roads: {$ref: "#/components/schemas/Roads"}
        fragile: {$ref: "#/components/schemas/Fragile"}
        discount: {type: number, description: "Only in a Markov game, where all amounts are those of a whole play"}
        optimum: {type: [number, "null"], description: "The target's objective; null if there is none, or it was not solved"}
        price: {type: [number, "null"], description: "The target's, per round"}
        model:
          description: Null without a model. With one, `optimum` and `price` above are those of the true game
          type: [object, "null"]
          properties:
            optimum: {type: [number, "null"], description: "The target's objective in the model; null if the advice changes"}
            price: {type: [number, "null"], description: "The target's price in the model; likewise"}
            objective: {type: [number, "null"], description: The last tenth's in the model}
        findings:
          description: What a rule that solves while it runs has found out; else null
          type: [object, "null"]
          required: [solves, deviations, payoffs, payoff_error]
          properties:
            solves:
              description: Each change of advice, with its first round, its expected objective and price, and the disobedient sequences seen by then
              type: array
              items: {type: object, required: [round, value, price, seen]}
            deviations:
              description: "Under `discover`, per player: how many ways to leave were seen and are possible, and up to 50 with their first rounds"
              type: [array, "null"]
              items: {type: object, required: [seen, possible, first]}
            payoffs:
              description: "Those that `blind` learnt, terminal by terminal, with a mean of 0 over each player's own actions"
              type: [array, "null"]
              items: {type: number}
            payoff_error: {type: [number, "null"], description: "Their largest distance from the true ones, likewise shifted"}
        unproved: {type: boolean, description: "The target is the best that was found, and falls short of its bound"}
        given_outcome: {type: boolean, description: The request had an `outcome`}
        rounds: {type: integer}
        total_payment: {type: number}
        settled_round: {type: [integer, "null"], description: From which `directness_gap` stays at or under 2e-6}
        average: {$ref: "#/components/schemas/Measures"}
        tail: {$ref: "#/components/schemas/Measures"}
        optimality_gap: {type: [number, "null"], description: The optimum less the average objective}
        recorded:
          type: object
          description: Only with `record`. The first `rounds` rounds are kept, as far as `most_moves` allows
          properties: {rounds: {type: integer}, moves: {type: integer}, most_moves: {type: integer}}
        regret:
          type: [array, "null"]
          items: {type: [number, "null"]}
          description: "Per player, payments included, divided by the reward range plus the largest payment; null under trajectory feedback, and in a Markov game"
        budget_out_round: {type: [integer, "null"], description: The first round whose offer the budget cut}
        allowance_cut_round: {type: [integer, "null"], description: The first round in which the allowance cut an offer}
        payments_stopped:
          description: >-
            Null until a round after `pay_until` is played. `before` covers the last tenth of the rounds up to `round`, and
            `after` all later ones. Each also has `rounds`, their number
          type: [object, "null"]
          required: [round, before, after]
          properties:
            round: {type: integer}
            before: {$ref: "#/components/schemas/Measures"}
            after: {$ref: "#/components/schemas/Measures"}
        greatest_cost: {type: [number, "null"], description: "No play makes `total_payment` larger. With sampled plays of a Markov game, whose lengths vary, that holds on average"}
        guarantee:
          description: What the theorem chose and promises, under alpha `theory`
          type: [object, "null"]
          properties:
            theorem: {type: string}
            caveat: {type: string}
            alpha: {type: [number, "null"]}
            p_mult: {type: [number, "null"]}
            lambda: {type: [number, "null"]}
            regret_bound: {type: [number, "null"]}
            directness_gap: {type: [number, "null"]}
            payment: {type: [number, "null"]}
            optimality_gap: {type: [number, "null"]}
        players:
          type: array
          items:
            type: object
            required: [player, name, payment]
            properties:
              player: {type: integer}
              name: {type: string}
              payment: {type: [number, "null"], description: "The mean over all rounds, as are the next two"}
              utility: {type: [number, "null"], description: Without the payment}
              obeyed: {type: [number, "null"], description: The share of plays on which this player did not leave}
              has_choice: {type: boolean, description: "False for a seat that never has two actions, and so always obeys"}
              tail: {type: object, description: The same three over the last tenth}
              obeying:
                type: [number, "null"]
                description: >
                  What the target gives it in a round: its utility if all obey, its price, and the bonus of a fixed alpha.
                  Null before the last round is played, without a target or payments, and under `online-normal-form`
              advantage: {type: [number, "null"], description: "What it earned beyond that in a round of the last tenth, in reward ranges for each step"}
              best_response_gain: {type: number, description: "In a Markov game under full feedback: what its best response would have gained in the last round, payments included"}
              estimated_response_gain:
                type: number
                description: >
                  Only at the end of a run with trajectory feedback. An estimate of what its best response to the others would gain in a
                  play, without payments, if each seat played its actions as often as it was seen to in the last tenth
        played_by: {type: array, items: {type: [string, "null"]}, description: "Per player, its seat's `played_by`"}
        absent: {type: array, items: {type: integer}, description: "Per player, in how many rounds a stand-in moved"}
        fallbacks: {type: array, items: {type: integer}, description: "Per player, in how many rounds it sent an action as a `fallback`"}
        payer_absent: {type: integer, description: "Under an external rule, the rounds whose deadline the payer missed"}
        rule: {$ref: "#/components/schemas/Rule"}
        settings: {$ref: "#/components/schemas/Settings"}

    Verdict:
      description: What may be said of the run; docs/guides/reports.md has the tests. A figure that is not supported is null.
      type: object
      required: [course, goal, paying, settled_round, obeyed, obeyed_of, objective, paid, net, payment_cost, saved]
      properties:
        course:
          description: "`too_late`: all obeyed at the end, too briefly to tell. `sampling`: sampled plays that did not settle"
          enum: [settled, too_late, unsettled, sampling, unadvised, unplayed]
        goal:
          description: What the summary's `optimum` is the objective of. Only `optimum` is the best equilibrium
          enum: [none, optimum, profile, outcome, priced, strict, model, unproved, selfish]
        paying:
          description: "`unclaimed`: next to nothing was paid at the end, and the learners were not obeying"
          enum: [never, still, died_away, unclaimed, budget_out, stopped]
        settled_round: {type: [integer, "null"], description: Null unless the course is `settled`}
        quiet_rounds: {type: integer, description: The rounds at the end in which all obeyed}
        span: {type: [integer, "null"], description: "The last rounds of which the next figures are means: the tail, or all until it begins"}
        few_plays: {type: [integer, "null"], description: "The sampled plays of that span, if they are under 25 and so show little"}
        span_is_tenth: {type: boolean}
        obeyed: {type: [number, "null"]}
        obeyed_of: {type: string, description: "What that is a share of, in words"}
        objective: {type: [number, "null"]}
        paid: {type: [number, "null"]}
        net: {type: [number, "null"], description: The objective less `payment_cost` times `paid`}
        payment_cost: {type: number, description: "The run's, or else 1"}
        saved: {type: [number, "null"], description: "On roads, `net` against the selfish flow"}
        bound: {type: string, description: "What the equilibrium's upper bound proves, in words"}
        farmers: {type: array, items: {type: integer}, description: "The players who kept leaving and, mostly by payments, earned clearly more than the target gives them"}

    Roads:
      description: Only on roads. Times are those of all drivers together, and null for a flow that has not converged.
      type: object
      required: [selfish_time, best_time, best_price, theta, relative_gap]
      properties:
        selfish_time: {type: [number, "null"]}
        best_time: {type: [number, "null"]}
        best_price: {type: [number, "null"]}
        selfish_gap: {type: [number, "null"], description: The selfish flow's relative gap}
        best_gap: {type: [number, "null"], description: The best flow's relative gap}
        least_time_bound: {type: [number, "null"], description: A proved lower bound on any flow's total time}
        theta:
          description: "The target is the selfish flow of the times t + theta f t'; null if a search found it"
          type: [number, "null"]
        relative_gap: {type: number, description: The largest gap to shortest paths of the flows that were solved}
        time_saved: {type: [number, "null"], description: The selfish time less the target's}
        net_saving: {type: [number, "null"], description: "That, less `payment_cost` times the target's price"}
        slower: {type: [number, "null"], description: The share of drivers whose trip takes longer under the target than in the selfish flow}
        worse_off: {type: [number, "null"], description: The share for whom that holds even after their payment}
        longest_detour: {type: [number, "null"], description: The most by which an advised route is slower than its trip's fastest}
        detoured_time: {type: [number, "null"], description: The time of that fastest route}
        toll_revenue: {type: [number, "null"], description: "What the marginal-cost tolls that give the best flow collect, in units of time"}
        largest_toll: {type: [number, "null"]}
        worse_off_under_tolls: {type: [number, "null"], description: The share of drivers whose time and tolls then come to more than their selfish time}

    Fragile:
      description: Only for a crowd's target that allows for no slips, and that a few would cost dearly
      type: object
      required: [slip, value]
      properties:
        slip: {type: number}
        value: {type: number, description: The target's with that chance of a slip}

    Measures:
      description: Means over all rounds, or over the last tenth. Null before the first of them.
      type: object
      required: [objective, directness_gap, payment]
      properties:
        objective: {type: [number, "null"]}
        directness_gap: {type: [number, "null"]}
        payment: {type: [number, "null"], description: The largest of the players' means}
        obeyed: {type: [number, "null"], description: "The share of plays on which nobody left. In a crowd that of the players, on roads of the drivers with a choice, and in a Markov game of all choices"}
        paid: {type: [number, "null"], description: "To all players together, per round"}
        net: {type: [number, "null"], description: The objective less `paid`}
        rounds: {type: integer, description: Only in `payments_stopped`}
        steps: &steps {type: [number, "null"], description: "In a Markov game, those of a play"}
        mean_price: &meanPrice {type: [number, "null"], description: "In `pricing`, over firms and steps"}
        profit_gain: &profitGain {type: [number, "null"], description: "In `pricing`: 0 at the Nash profit, and 1 at the cartel's"}

    Round:
      type: object
      required: [round, objective, directness_gap, alpha, payments]
      properties:
        round: {type: integer}
        objective: {type: number}
        directness_gap: {type: [number, "null"], description: Null under concept `none`}
        alpha: {type: number}
        payments: {type: array, items: {type: number}, description: "Per player; in a ledger of totals, their sum alone"}
        steps: *steps
        mean_price: *meanPrice
        profit_gain: *profitGain

    Equilibrium:
      type: object
      required: [value, upper_bound, max_deviation_gain, deviation_gains, terminals, concept, objective, method,
                 reused, advice, advice_complete]
      properties:
        value: {type: number}
        model:
          description: >
            Only where a model's payoffs chose the target. It has the value, bound, gains and prices by that model. The
            members of the same names beside it are then the true game's, in which nothing is proved optimal.
          type: object
          required: [value, upper_bound, optimal, max_deviation_gain, deviation_gains, price, prices, net_value]
        roads: {$ref: "#/components/schemas/Roads"}
        fragile: {$ref: "#/components/schemas/Fragile"}
        links:
          description: >
            On roads, if asked for: a GeoJSON FeatureCollection with a feature for each link. Its properties are the
            columns of `links.csv`, and its geometry is null without coordinates.
          type: object
          required: [type, features]
        counts:
          description: In a crowd, how many players are told the first action
          type: array
          items: {type: object, required: [count, probability]}
        states:
          description: In a Markov game, the joint advice of the states that `advice` lists, with their visits in a play if all obey
          type: array
          items: {type: object, required: [state, visits, advice]}
        steps: {type: number, description: "In a Markov game, those of a play if all obey"}
        largest_price: {type: number, description: "In a Markov game, the largest price from any state on, even one that obedient play never reaches"}
        price: {type: number, description: The sum of `prices`}
        prices:
          description: Per player, the most that it gains by leaving, `strict` included. Zeros unless a price was allowed
          type: array
          items: {type: number}
        net_value: {type: number, description: "The value less `payment_cost` times the price; with `outcome` that is 1 by default"}
        upper_bound: {type: [number, "null"], description: No such advice has a greater net value; null for a given target}
        optimal: {type: boolean, description: The bound is met}
        deviations:
          description: For each player with a price who gains by leaving, the move that adds the most to that gain
          type: array
          items: {type: object, required: [player, name, infoset, action, gain]}
        max_deviation_gain: {type: number}
        deviation_gains: {type: array, items: {type: number}}
        terminals: {type: integer, description: Of the original game}
        concept: {type: [string, "null"]}
        objective: {type: [string, "null"]}
        method: {type: string}
        reused: {type: boolean, description: An earlier solve of the same problem gave it}
        notices: {type: array, items: {type: string}, description: How the input was taken}
        advice:
          description: The mediator's decisions, those that obedient play reaches first
          type: array
          items:
            type: object
            required: [player, name, infoset, given, reach, actions]
            properties:
              player: {type: integer}
              name: {type: string}
              infoset: {type: string}
              given: {type: string, description: What the mediator has heard and said before}
              reach: {type: [number, "null"], description: "Its chance when all obey, or in a Markov game its visits in a play; null for a given target"}
              actions:
                description: Those of positive probability
                type: array
                items:
                  type: object
                  required: [action, probability]
                  properties: {action: {type: string}, probability: {type: number}}
        advice_complete: {type: boolean}
        infosets:
          description: With `plans`, the players' information sets in the game's order
          type: array
          items:
            type: object
            required: [player, number, label, actions]
            properties:
              player: {type: integer}
              number: {type: integer, description: As in the game's file}
              label: {type: string}
              actions: {type: array, items: {type: string}}
        plans:
          type: array
          items:
            type: object
            required: [weight, actions]
            properties:
              weight: {type: number}
              actions:
                description: Per entry of `infosets`, an action's position; null where the plan needs none
                type: array
                items: {type: [integer, "null"]}

    Play:
      type: object
      required: [nodes, complete, paid]
      properties:
        nodes:
          description: In preorder. Long labels are cut short
          type: array
          items:
            type: object
            required: [parent, move, target, played]
            properties:
              parent: {type: [integer, "null"], description: A position in this list}
              move: {type: string, description: The action that leads here}
              target: {type: [number, "null"]}
              played: {type: [number, "null"]}
              player: {type: integer, description: Who moves; 0 for chance}
              infoset: {type: string}
              actions: {type: integer}
              terminal: {type: integer, description: From 1}
              payoffs: {type: array, items: {type: number}}
        complete: {type: boolean}
        links:
          description: On roads, in place of `nodes`, with each link's flows
          type: array
          items: {type: object, required: [from, to, free_time, selfish, target, played, capacity]}
        places: {type: [array, "null"], description: "On roads, each node's coordinates if they were given", items: {type: array}}
        node_numbers:
          description: On roads, the number or id of the node at each entry of `places`; null if they count from 1
          type: [array, "null"]
          items: {type: [integer, string]}
        counts:
          description: In a crowd, in place of `nodes`, the counts of players on the first action that have a probability
          type: array
          items: {type: object, required: [count, target, played]}
        states:
          description: >
            In a Markov game, in place of `nodes`, up to 50 states with their visits in a play. `players` has, for each
            player, its actions with the shares `advised` and `played`, and what was `paid` for each in all rounds.
          type: array
          items: {type: object, required: [state, target, played, players]}
        visited_states: {type: integer, description: How many the target or the last tenth visits}
        sample:
          description: "In a Markov game, one play of the latest round: its `length`, whether it was `cut_off`, and its first 20 steps"
          type: [object, "null"]
          required: [steps, length, cut_off]
          properties:
            steps: {type: array, items: {type: object, required: [state, advice, actions, rewards]}}
        paid:
          description: >
            The 50 sequences for which the most was paid, over all rounds. Payments of the form `sandbox` belong to a
            whole strategy, and are not listed.
          type: array
          items: {type: object, required: [player, name, sequence, at, play, obedient, total]}

    Seat:
      type: object
      required: [player, players, name, learner, feedback, rounds, playouts, seed, payoff_min, payoff_max,
                 payment_max, sequences, infosets, obedient]
      properties:
        player: {type: integer}
        players: {type: integer}
        name: {type: string}
        learner: {type: string, description: What the run's creator chose for this seat}
        feedback: {enum: [full, trajectory]}
        rounds: {type: integer}
        playouts: {type: integer}
        seed: {type: integer, description: For the learner's own random choices; under 2^53}
        payoff_min: {type: number}
        payoff_max: {type: number}
        payment_max: {type: number}
        adjusts_offers: {type: boolean, description: "True if offers may have `cut` or `posted`. Binary messages and batches leave those out; `/offer` in JSON has them"}
        discount: {type: number, description: "Only in a Markov game, as is the next. The three amounts above are then those of one step"}
        longest_play: {type: number, description: No way of playing has more steps on average}
        sequences: {type: integer, description: The length of a strategy. Sequence 0 is the empty one}
        infosets:
          description: Parents come first. Action a of a set is the sequence `first` + a.
          type: array
          items:
            type: object
            required: [label, parent, first, actions]
            properties:
              label: {type: string}
              parent: {type: integer, description: The sequence that this set follows}
              first: {type: integer}
              actions: {type: array, items: {type: string}}
        obedient:
          description: The obedient strategy in sequence form; null under concept `none`
          type: [array, "null"]
          items: {type: number}

    Offer:
      type: object
      required: [round, finished, alpha, payment, recommendations]
      properties:
        round: {type: integer, description: 0 once the run has finished}
        finished: {type: boolean}
        alpha: {type: number}
        payment:
          type: object
          required: [form, bonus, compensation, most, description]
          properties:
            form:
              enum: [none, per_play, sandbox, exploring, per_sequence]
              description: Later versions may add forms. A client needs only its results, and so should accept any
            bonus: {type: number}
            compensation: {type: number}
            most: {type: number, description: No payment of this round is larger}
            cut: {type: number, description: "The share that the allowance took off the largest amount, if any. The amounts here are what is left"}
            posted: {type: boolean, description: "True if the target's posted prices are paid too; the seat's /payments lists them"}
            description: {type: string, description: The function in words}
        recommendations:
          description: >
            The obedient action wherever the obedient player moves. The advice drawn in a play is part of the
            information set that the seat finds itself in, so this list is the same in every round.
          type: array
          items:
            type: object
            required: [infoset, at, action, play]
            properties:
              infoset: {type: integer}
              at: {type: string}
              action: {type: integer}
              play: {type: string}

    UtilityReply:
      type: object
      required: [round, utility, payment, offer]
      properties:
        round: {type: integer}
        utility:
          type: array
          items: {type: number}
          description: Its product with any strategy is what that strategy would have got, payment included
        payment: {type: number, description: The seat's expected payment}
        missed: &missed {type: integer, description: "If a stand-in moved in this round: in how many rounds in a row it has"}
        offer: {$ref: "#/components/schemas/Offer"}

    PromptsReply:
      type: object
      required: [round, step, prompts]
      properties:
        round: {type: integer}
        step: {type: integer, description: The step that answers these prompts}
        prompts:
          type: array
          items: {type: integer}
          description: >
            The seat's information sets at which plays wait, with one entry per play. They are sorted, or in a Markov game
            in the order of the plays' positions.
        steps: &lastSteps
          description: In a Markov game, what came of each of the actions that this answers, in their order
          type: array
          items:
            type: object
            required: [play, sequence, reward, payment, next, fate]
            properties:
              play: {type: integer, description: "Its position, from 0. Each seat has the round's plays in an order of its own"}
              sequence: {type: integer, description: The action that was taken}
              reward: {type: number, description: Without the payment}
              payment: {type: number}
              next: {type: [integer, "null"], description: An information set; null if the play has ended}
              fate: {enum: [goes_on, ended, cut_off], description: "A play that the discount cut off would have gone on at `next`"}

    ResultsReply:
      type: object
      required: [round, results, offer]
      properties:
        round: {type: integer}
        missed: *missed
        steps: *lastSteps
        results:
          description: >
            Columns with an entry per play, sorted so that the order tells nothing. In a Markov game they have an entry for
            each of the seat's actions, in their order, with the sums from that step to the end of its play.
          type: object
          required: [sequence, utility, payment]
          properties:
            sequence: {type: array, items: {type: integer}, description: The seat's last sequence}
            utility: {type: array, items: {type: number}, description: Without the payment}
            payment: {type: array, items: {type: number}}
        offer: {$ref: "#/components/schemas/Offer"}

    Turn:
      type: object
      required: [text, short_text, state, player, name, round, rounds, playouts, deadline, seconds_left, absent, late, turn,
                 situation, actions, numbered, advice, payments, offer, briefing, payoffs, earnings, history, moves, moves_made]
      properties:
        text: {type: string, description: "All that a player needs, in sentences. Control characters are spelt out"}
        short_text: {type: string, description: The same without the briefing and the payoffs}
        state: {enum: [not_begun, your_turn, waiting, finished]}
        player: {type: integer}
        name: {type: string}
        round: {type: integer, description: 0 once the run has finished}
        rounds: {type: integer}
        playouts: {type: integer}
        deadline: {type: [number, "null"]}
        seconds_left: {type: [number, "null"], description: For the open choice}
        absent: {type: integer, description: The rounds in which a stand-in has moved for the seat}
        late: {type: boolean, description: This request's action missed its deadline}
        turn: {type: [string, "null"], description: Names the open choice}
        choice: {type: [integer, "null"], description: "With many plays a round a step has many `choices`, and this counts them from 1"}
        choices: {type: [integer, "null"]}
        situation: {type: [string, "null"], description: The label of the seat's information set}
        actions: {type: array, items: {type: string}}
        numbered: {type: boolean, description: "False if an action's name is a whole number, so that a number is always a name"}
        advice: {type: [string, "null"]}
        payments:
          description: >
            Per action, what the play would be paid. The two differ where that depends on other or later moves. The advised
            action's are for a seat that goes on obeying.
          type: array
          items: {type: object, required: [least, most], properties: {least: {type: number}, most: {type: number}}}
        offer: {type: [string, "null"], description: A sentence on what those depend on}
        briefing: {type: [string, "null"]}
        payoffs: {type: [string, "null"], description: "With `reveal`"}
        earnings:
          description: Sums of the rounds' means, since the seat first took a turn in words or had a stand-in
          type: object
          required: [rounds, payoff, payment]
        moves: &moves
          description: "The seat's last 12 moves in the round. In a Markov game each also has its step's `payoff` and `payment`"
          type: array
          items: {type: object, required: [at, action, stand_in]}
        moves_made: {type: integer}
        history:
          description: The last 50 of those rounds
          type: array
          items:
            type: object
            required: [round, moves, moves_made, payoff, payment, absent, revealed]
            properties:
              moves: *moves
              absent: {type: boolean}
              revealed: {type: [string, "null"], description: "With `reveal`, what everybody played"}

    BinaryOffer:
      type: string
      format: binary
      description: >
        48 bytes: `i64 round, u64 form, f64 alpha, f64 bonus, f64 compensation, f64 most`. The form is a position
        in the JSON form's list, from 0. The recommendations are left out: they are the seat's `obedient`.

    BinaryReply:
      type: string
      format: binary
      description: |
        80 bytes: `u32 kind, u32 step, i64 round, u64 count, f64 payment`, and a BinaryOffer. Fields that the
        JSON twin lacks are 0. A reply that ends a round has `missed` in the place of `step`. Then, by kind:

        1. `f64 utility[count]`
        2. `i32 prompts[count]`
        3. `f64 utility[count], f64 payment[count], i32 sequence[count]`

        With `steps=true`, the steps of a Markov game follow, from the next multiple of 8 bytes to the end. Each is
        `f64 reward, f64 payment, i32 play, i32 sequence, i32 next, i32 fate`; `next` is -1 for null, and `fate` counts from 0.
