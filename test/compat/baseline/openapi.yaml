openapi: 3.0.3
info:
  title: Hookhold
  version: "1"
  license: { name: Apache-2.0, url: "https://www.apache.org/licenses/LICENSE-2.0" }
  description: |
    A durable engine for outbound webhooks. An event answered with 202 is committed. Each of its notifications is
    delivered at least once, or is held, or stands in the failure log ready for replay.

    Every route under `/notification-subscriptions/v2` also answers under `/notification-subscriptions/v1`.

    Requests are described in their plain form. The server also takes a byte-order mark, field names and enum values in
    any case, numbers and booleans as strings, a comma list for a list of strings, and spaces around values. It
    ignores read-only fields, so a reply can be sent back, and refuses a field or parameter that it does not know.

    A key that is bound to an organization reaches it and all below it. Anything else answers 404.
servers:
  - url: /
security:
  - bearer: []
  - signature: []
tags:
  - { name: Events, description: Publishing. }
  - { name: Subscriptions, description: "Who gets which events, where, and how." }
  - { name: Logs, description: "Notifications, attempts and replays." }
  - { name: Organizations, description: "The tree of resellers, merchants and stores." }
  - { name: Products, description: The catalog of event types. }
  - { name: Keys, description: "API keys, and the keys that sign and encrypt." }
  - { name: Health, description: For load balancers and supervisors. }

paths:
  /v1/events:
    post:
      operationId: publishEvent
      tags: [Events]
      summary: Publish an event
      description: Answers once the event and its notifications are committed.
      x-roles: [operator, publisher]
      parameters:
        - { name: Idempotency-Key, in: header, description: The same as `idempotencyKey`., schema: { type: string, maxLength: 255 } }
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewEvent" } } } }
      responses:
        "202": { description: Committed., content: { application/json: { schema: { $ref: "#/components/schemas/Receipt" } } } }
        default: { $ref: "#/components/responses/Error" }
    get:
      operationId: listEvents
      tags: [Events]
      summary: List events, without their payloads
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/OrganizationFilter"
        - $ref: "#/components/parameters/EventTypeFilter"
        - { name: recordId, in: query, schema: { type: string } }
        - { name: traceId, in: query, description: "The W3C trace in which it was published: a trace id, or a `traceparent`.", schema: { type: string } }
        - { name: rejected, in: query, description: "If true, only the events that were published in SQL and then rejected.", schema: { type: boolean } }
        - $ref: "#/components/parameters/Since"
        - $ref: "#/components/parameters/Until"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/EventPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/events/batch:
    post:
      operationId: publishBatch
      tags: [Events]
      summary: Publish up to 1,000 events, all or none
      description: The body may be up to 16 MiB. An error names the event, as in `events[3].eventType`.
      x-roles: [operator, publisher]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Batch" } } } }
      responses:
        "202": { description: Committed., content: { application/json: { schema: { $ref: "#/components/schemas/BatchReceipts" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/events/{eventId}:
    parameters:
      - $ref: "#/components/parameters/EventId"
    get:
      operationId: getEvent
      tags: [Events]
      summary: Read an event with its payload
      x-roles: [operator, admin, viewer]
      responses:
        "200": { description: The event., content: { application/json: { schema: { $ref: "#/components/schemas/Event" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/events/{eventId}/explanation:
    parameters:
      - $ref: "#/components/parameters/EventId"
    get:
      operationId: explainEvent
      tags: [Events]
      summary: Tell which subscriptions got an event, and why the others did not
      description: |
        It covers those that got or missed it, those at or above its organization, and up to 50 others. Ask about any other with `webhookId`.
        `NOTIFIED`, `REJECTED`, `INACTIVE` and `CREATED_LATER` are on record. The rest are judged by the subscription as it is now.
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/WebhookFilter"
      responses:
        "200": { description: Those that got it come first., content: { application/json: { schema: { $ref: "#/components/schemas/Explanation" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/events/{eventId}/payload:
    parameters:
      - $ref: "#/components/parameters/EventId"
    delete:
      operationId: erasePayload
      tags: [Events]
      summary: Erase an event's payload
      description: The endpoints' answers to it go too. Its waiting notifications become `CANCELLED`, and none can be replayed.
      x-roles: [operator]
      responses:
        "200": { description: Erased., content: { application/json: { schema: { $ref: "#/components/schemas/Erasure" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/events/{eventId}/republish:
    parameters:
      - $ref: "#/components/parameters/EventId"
    post:
      operationId: republishEvent
      tags: [Events]
      summary: Judge a rejected event again
      description: It keeps its id, and shows again once a worker has routed it.
      x-roles: [operator, publisher]
      responses:
        "202": { description: Committed., content: { application/json: { schema: { $ref: "#/components/schemas/Republished" } } } }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks:
    post:
      operationId: createSubscription
      tags: [Subscriptions]
      summary: Create a subscription
      description: |
        Needs `organizationId`, `products` and a destination. With `status` it starts as asked. Without, it starts
        `SUSPENDED` and is probed at once if it has a `healthCheckUrl`, and `INACTIVE` if not.
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/SubscriptionInput" } } } }
      responses:
        "201": { $ref: "#/components/responses/Subscription" }
        default: { $ref: "#/components/responses/Error" }
    get:
      operationId: listSubscriptions
      tags: [Subscriptions]
      summary: List subscriptions
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/OrganizationFilter"
        - { name: productId, in: query, schema: { type: string } }
        - $ref: "#/components/parameters/EventTypeFilter"
        - { name: status, in: query, schema: { $ref: "#/components/schemas/SubscriptionStatus" } }
        - { name: q, in: query, description: "Text to find in the name, URL or email address.", schema: { type: string } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: Newest first.
          headers:
            Link: { description: 'The next page, as `<path>; rel="next"`, if there is one.', schema: { type: string } }
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Subscription" } } } }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks/{webhookId}:
    parameters:
      - $ref: "#/components/parameters/WebhookId"
    get:
      operationId: getSubscription
      tags: [Subscriptions]
      summary: Read a subscription
      x-roles: [operator, admin, viewer]
      responses:
        "200": { $ref: "#/components/responses/Subscription" }
        default: { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateSubscription
      tags: [Subscriptions]
      summary: Change a subscription
      description: |
        Changes only what it names, also inside `retryPolicy` and `securityPolicy`. Null puts a field back to its default.
        The change holds for every event published after the reply.

        A reply has both `products` and the flat `productId` and `eventTypes`. If it is sent back, here or as a new
        subscription, with only one of them edited, that one counts; but if the products have changed since its
        `updatedOn`, the answer is 409.
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/SubscriptionInput" } } } }
      responses:
        "200": { $ref: "#/components/responses/Subscription" }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteSubscription
      tags: [Subscriptions]
      summary: Delete a subscription
      description: Its history stays. What was waiting becomes `CANCELLED`.
      x-roles: [operator, admin]
      responses:
        "200": { $ref: "#/components/responses/Done" }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: testSubscription
      tags: [Subscriptions]
      summary: Send a signed test notification now
      description: Works in any status. Nothing is stored, and the outcome changes nothing.
      x-roles: [operator, admin]
      responses:
        "201": { description: Sent. `attempt` says how it went., content: { application/json: { schema: { $ref: "#/components/schemas/TestResult" } } } }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks/{webhookId}/status:
    parameters:
      - $ref: "#/components/parameters/WebhookId"
    put:
      operationId: setSubscriptionStatus
      tags: [Subscriptions]
      summary: Activate or deactivate a subscription
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/StatusChange" } } } }
      responses:
        "200": { description: The new status., content: { application/json: { schema: { $ref: "#/components/schemas/StatusChange" } } } }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks/{webhookId}/secret:
    parameters:
      - $ref: "#/components/parameters/WebhookId"
    get:
      operationId: getSecret
      tags: [Subscriptions]
      summary: Show the secret that signs a subscription's notifications
      x-roles: [operator, admin]
      responses:
        "200": { $ref: "#/components/responses/Secret" }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks/{webhookId}/secret/rotate:
    parameters:
      - $ref: "#/components/parameters/WebhookId"
    post:
      operationId: rotateSecret
      tags: [Subscriptions]
      summary: Replace the secret that signs a subscription's notifications
      description: |
        With `CYBERSOURCE` it is the organization's key, so it changes for all its subscriptions on that profile.
        With `STANDARD` the old secret also signs for 24 hours. `VERIFONE`, `PAYWORKS` and email have no secret, and answer 409.
      x-roles: [operator, admin]
      responses:
        "200": { $ref: "#/components/responses/Secret" }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/webhooks/{webhookId}/history:
    parameters:
      - $ref: "#/components/parameters/WebhookId"
    get:
      operationId: listHistory
      tags: [Subscriptions]
      summary: List a subscription's status changes and edits
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/HistoryPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/notifications:
    get:
      operationId: listNotifications
      tags: [Logs]
      summary: List notifications
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/WebhookFilter"
        - $ref: "#/components/parameters/OrganizationFilter"
        - $ref: "#/components/parameters/EventFilter"
        - $ref: "#/components/parameters/EventTypeFilter"
        - $ref: "#/components/parameters/StatusFilter"
        - $ref: "#/components/parameters/Since"
        - $ref: "#/components/parameters/Until"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/NotificationPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/notifications/{notificationId}:
    parameters:
      - $ref: "#/components/parameters/NotificationId"
    get:
      operationId: getNotification
      tags: [Logs]
      summary: Read a notification with its payload and attempts
      x-roles: [operator, admin, viewer]
      responses:
        "200": { $ref: "#/components/responses/Notification" }
        default: { $ref: "#/components/responses/Error" }

  /v1/notifications/{notificationId}/replay:
    parameters:
      - $ref: "#/components/parameters/NotificationId"
    post:
      operationId: replayNotification
      tags: [Logs]
      summary: Send a notification again
      description: It keeps its id and gets a fresh retry budget. It is held if its subscription is not active.
      x-roles: [operator, admin]
      responses:
        "202": { $ref: "#/components/responses/Notification" }
        default: { $ref: "#/components/responses/Error" }

  /v1/failures:
    get:
      operationId: listFailures
      tags: [Logs]
      summary: Read the failure log
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/WebhookFilter"
        - $ref: "#/components/parameters/OrganizationFilter"
        - $ref: "#/components/parameters/EventFilter"
        - $ref: "#/components/parameters/EventTypeFilter"
        - $ref: "#/components/parameters/StatusFilter"
        - { name: cause, in: query, schema: { $ref: "#/components/schemas/Cause" } }
        - $ref: "#/components/parameters/Since"
        - $ref: "#/components/parameters/Until"
        - { name: format, in: query, description: "`csv` gives all that matches, unless `limit` is given.", schema: { type: string, enum: [json, csv] } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200":
          description: Failed attempts, newest first.
          content:
            application/json: { schema: { $ref: "#/components/schemas/FailurePage" } }
            text/csv: { schema: { type: string } }
        default: { $ref: "#/components/responses/Error" }

  /v1/replays:
    post:
      operationId: startReplay
      tags: [Logs]
      summary: Replay a subscription's notifications in bulk
      description: It runs in the background, behind live traffic. It skips events that the subscription would not get if they were published now.
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ReplayInput" } } } }
      responses:
        "202": { $ref: "#/components/responses/Replay" }
        default: { $ref: "#/components/responses/Error" }
    get:
      operationId: listReplays
      tags: [Logs]
      summary: List bulk replays
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/WebhookFilter"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/ReplayPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/replays/{replayId}:
    parameters:
      - { name: replayId, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    get:
      operationId: getReplay
      tags: [Logs]
      summary: Read a bulk replay's progress
      x-roles: [operator, admin, viewer]
      responses:
        "200": { $ref: "#/components/responses/Replay" }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: cancelReplay
      tags: [Logs]
      summary: Cancel a bulk replay
      description: What it has already put back in line is still sent.
      x-roles: [operator, admin]
      responses:
        "200": { $ref: "#/components/responses/Replay" }
        default: { $ref: "#/components/responses/Error" }

  /v1/organizations:
    post:
      operationId: createOrganization
      tags: [Organizations]
      summary: Create an organization
      x-roles: [operator]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/OrganizationInput" } } } }
      responses:
        "201": { $ref: "#/components/responses/Organization" }
        default: { $ref: "#/components/responses/Error" }
    get:
      operationId: listOrganizations
      tags: [Organizations]
      summary: List organizations
      x-roles: [operator, admin, viewer]
      parameters:
        - { name: parentId, in: query, description: Only its children., schema: { type: string } }
        - { name: q, in: query, description: Text to find in the id or name., schema: { type: string } }
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/OrganizationPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/organizations/{organizationId}:
    parameters:
      - $ref: "#/components/parameters/OrganizationId"
    get:
      operationId: getOrganization
      tags: [Organizations]
      summary: Read an organization
      x-roles: [operator, admin, viewer]
      responses:
        "200": { $ref: "#/components/responses/Organization" }
        default: { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateOrganization
      tags: [Organizations]
      summary: Rename or move an organization, or change its products
      x-roles: [operator]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/OrganizationInput" } } } }
      responses:
        "200": { $ref: "#/components/responses/Organization" }
        default: { $ref: "#/components/responses/Error" }

  /v1/products:
    get:
      operationId: listProducts
      tags: [Products]
      summary: List the catalog
      x-roles: [operator, admin, viewer]
      parameters:
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/ProductPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/products/{productId}:
    parameters:
      - { name: productId, in: path, required: true, schema: { type: string } }
    get:
      operationId: getProduct
      tags: [Products]
      summary: Read a product
      x-roles: [operator, admin, viewer]
      responses:
        "200": { $ref: "#/components/responses/Product" }
        default: { $ref: "#/components/responses/Error" }
    put:
      operationId: putProduct
      tags: [Products]
      summary: Create a product, or replace it whole
      x-roles: [operator]
      x-platform: true
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/ProductInput" } } } }
      responses:
        "200": { $ref: "#/components/responses/Product" }
        default: { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteProduct
      tags: [Products]
      summary: Delete a product to which nobody subscribes
      x-roles: [operator]
      x-platform: true
      responses:
        "200": { $ref: "#/components/responses/Done" }
        default: { $ref: "#/components/responses/Error" }

  /notification-subscriptions/v2/products/{organizationId}:
    parameters:
      - $ref: "#/components/parameters/OrganizationId"
    get:
      operationId: listEnabledProducts
      tags: [Products]
      summary: List the products enabled for an organization
      x-roles: [operator, admin, viewer]
      responses:
        "200": { description: The products., content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Product" } } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/api-keys:
    post:
      operationId: createAPIKey
      tags: [Keys]
      summary: Create an API key
      description: The new key can do no more, reach no further and last no longer than the caller's.
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/APIKeyInput" } } } }
      responses:
        "201": { $ref: "#/components/responses/APIKey" }
        default: { $ref: "#/components/responses/Error" }
    get:
      operationId: listAPIKeys
      tags: [Keys]
      summary: List the API keys that the caller could have made
      x-roles: [operator, admin]
      parameters:
        - $ref: "#/components/parameters/OrganizationFilter"
        - $ref: "#/components/parameters/Limit"
        - $ref: "#/components/parameters/Cursor"
      responses:
        "200": { description: Newest first., content: { application/json: { schema: { $ref: "#/components/schemas/APIKeyPage" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/api-keys/{keyId}:
    parameters:
      - { name: keyId, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    delete:
      operationId: revokeAPIKey
      tags: [Keys]
      summary: Revoke an API key
      description: It holds at once, on every server.
      x-roles: [operator, admin]
      responses:
        "200": { $ref: "#/components/responses/APIKey" }
        default: { $ref: "#/components/responses/Error" }

  /v1/portal-links:
    post:
      operationId: createPortalLink
      tags: [Keys]
      summary: Make a link that signs a merchant in to the console
      description: It works once, within ten minutes. The session lasts eight hours, and ends if the caller's own key does.
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/PortalLinkInput" } } } }
      responses:
        "201": { description: The link., content: { application/json: { schema: { $ref: "#/components/schemas/PortalLink" } } } }
        default: { $ref: "#/components/responses/Error" }

  /kms/egress/v2/keys-sym:
    post:
      operationId: symmetricKey
      tags: [Keys]
      summary: Get an organization's signature key, or store its OAuth credentials
      description: "`CREATE` gives the same key each time. `STORE` replaces the credentials, and does not echo the secret."
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/KeyRequest" } } } }
      responses:
        "201": { $ref: "#/components/responses/KeyReply" }
        default: { $ref: "#/components/responses/Error" }

  /kms/egress/v2/keys-asym:
    post:
      operationId: asymmetricKey
      tags: [Keys]
      summary: Store the certificate to which an organization's payloads are encrypted
      x-roles: [operator, admin]
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/KeyRequest" } } } }
      responses:
        "201": { $ref: "#/components/responses/KeyReply" }
        default: { $ref: "#/components/responses/Error" }

  /.well-known/jwks.json:
    get:
      operationId: getJWKS
      tags: [Keys]
      summary: The platform's public keys, as a JSON Web Key Set
      security: []
      responses:
        "200": { description: "Upcoming, signing and retired keys.", content: { application/json: { schema: { $ref: "#/components/schemas/JWKS" } } } }
        default: { $ref: "#/components/responses/Error" }

  /signingKeys/public:
    get:
      operationId: getPublicKey
      tags: [Keys]
      summary: The public key that signs now
      security: []
      parameters:
        - { name: kid, in: query, description: Another of the platform's keys., schema: { $ref: "#/components/schemas/Id" } }
      responses:
        "200": { description: The key., content: { application/json: { schema: { $ref: "#/components/schemas/PublicKey" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/signing-keys:
    get:
      operationId: listSigningKeys
      tags: [Keys]
      summary: List the platform's RSA keys
      x-roles: [operator]
      x-platform: true
      responses:
        "200": { description: "All of them, the last to sign first.", content: { application/json: { schema: { $ref: "#/components/schemas/SigningKeyPage" } } } }
        default: { $ref: "#/components/responses/Error" }
    post:
      operationId: rotateSigningKey
      tags: [Keys]
      summary: Rotate the platform's RSA key
      description: The new key is published at once, and signs after `signsAfter`, which is 10 minutes by default. The old one stays published.
      x-roles: [operator]
      x-platform: true
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/SigningKeyInput" } } } }
      responses:
        "201": { description: The new key., content: { application/json: { schema: { $ref: "#/components/schemas/SigningKey" } } } }
        default: { $ref: "#/components/responses/Error" }

  /v1/signing-keys/{kid}:
    parameters:
      - { name: kid, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    delete:
      operationId: deleteSigningKey
      tags: [Keys]
      summary: Stop publishing a retired or upcoming key
      x-roles: [operator]
      x-platform: true
      responses:
        "200": { $ref: "#/components/responses/Done" }
        default: { $ref: "#/components/responses/Error" }

  /v1/master-key/reseal:
    post:
      operationId: reseal
      tags: [Keys]
      summary: Put every stored secret under this server's first master key
      x-roles: [operator]
      x-platform: true
      responses:
        "200": { description: Done., content: { application/json: { schema: { $ref: "#/components/schemas/Resealed" } } } }
        default: { $ref: "#/components/responses/Error" }

  /healthz:
    get:
      operationId: healthz
      tags: [Health]
      summary: Whether the process is alive
      security: []
      responses:
        "200": { $ref: "#/components/responses/Done" }

  /readyz:
    get:
      operationId: readyz
      tags: [Health]
      summary: Whether the database answers
      security: []
      responses:
        "200": { $ref: "#/components/responses/Done" }
        default: { $ref: "#/components/responses/Error" }

components:
  securitySchemes:
    bearer: { type: http, scheme: bearer, description: "The admin token, an API key's token, or a JWT signed with an API key's secret or certificate." }
    signature: { type: apiKey, in: header, name: signature, description: An HTTP Signature made with an API key's secret. }

  parameters:
    WebhookId: { name: webhookId, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    EventId: { name: eventId, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    NotificationId: { name: notificationId, in: path, required: true, schema: { $ref: "#/components/schemas/Id" } }
    OrganizationId: { name: organizationId, in: path, required: true, schema: { type: string } }
    WebhookFilter: { name: webhookId, in: query, schema: { $ref: "#/components/schemas/Id" } }
    EventFilter: { name: eventId, in: query, schema: { $ref: "#/components/schemas/Id" } }
    OrganizationFilter: { name: organizationId, in: query, description: "Only what belongs to this organization itself, not to those below it.", schema: { type: string } }
    EventTypeFilter: { name: eventType, in: query, schema: { type: string } }
    StatusFilter: { name: status, in: query, description: The notification's status now., schema: { $ref: "#/components/schemas/NotificationStatus" } }
    Since: { name: since, in: query, description: At or after this time., schema: { $ref: "#/components/schemas/Time" } }
    Until: { name: until, in: query, description: Before this time., schema: { $ref: "#/components/schemas/Time" } }
    Limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
    Cursor: { name: cursor, in: query, description: The last page's `nextCursor`., schema: { type: string } }

  responses:
    Error:
      description: Refused with 400, 401, 403, 404, 409, 413, 429 or 503. The last two carry `Retry-After`.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    Done: { description: Done., content: { application/json: { schema: { $ref: "#/components/schemas/Done" } } } }
    Subscription: { description: The subscription., content: { application/json: { schema: { $ref: "#/components/schemas/Subscription" } } } }
    Notification: { description: The notification., content: { application/json: { schema: { $ref: "#/components/schemas/Notification" } } } }
    Replay: { description: The replay., content: { application/json: { schema: { $ref: "#/components/schemas/Replay" } } } }
    Organization: { description: The organization., content: { application/json: { schema: { $ref: "#/components/schemas/Organization" } } } }
    Product: { description: The product., content: { application/json: { schema: { $ref: "#/components/schemas/Product" } } } }
    APIKey: { description: The key., content: { application/json: { schema: { $ref: "#/components/schemas/APIKey" } } } }
    KeyReply: { description: The key., content: { application/json: { schema: { $ref: "#/components/schemas/KeyReply" } } } }
    Secret: { description: The secret., content: { application/json: { schema: { $ref: "#/components/schemas/Secret" } } } }

  schemas:
    Id: { type: string, pattern: "^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$", description: A UUID. }
    Time: { type: string, format: date-time }
    NextCursor: { type: string, nullable: true, description: Null on the last page. }
    Payload: { description: "Any JSON value but null, of at most 1 MiB and 100 levels. Endpoints get it byte for byte." }
    Duration:
      description: Minutes, or a string with a unit such as `30s`, `250ms` or `2d`. At most 30 days.
      oneOf: [{ type: number, minimum: 0 }, { type: string }]

    Error:
      type: object
      required: [reason, message, details]
      properties:
        reason:
          type: string
          enum: [INVALID_REQUEST, UNAUTHORIZED, FORBIDDEN, NOT_FOUND, METHOD_NOT_ALLOWED, CONFLICT, TOO_LARGE, TOO_MANY_REQUESTS, INTERNAL_ERROR, UNAVAILABLE]
        message: { type: string }
        details: { type: array, items: { $ref: "#/components/schemas/ErrorDetail" } }
    ErrorDetail:
      type: object
      required: [field, reason]
      properties:
        field: { type: string, example: retryPolicy.firstRetry }
        reason: { type: string, description: "What is wrong, and how to fix it." }
    Done:
      type: object
      required: [status]
      properties:
        status: { type: string }

    NewEvent:
      type: object
      required: [organizationId, eventType, payload]
      properties:
        organizationId: { type: string, description: Where it happened. }
        eventType: { type: string }
        payload: { $ref: "#/components/schemas/Payload" }
        productId: { type: string, description: Needed only where two products share the type. }
        eventDate: { $ref: "#/components/schemas/Time" }
        idempotencyKey: { type: string, maxLength: 255, description: "Per organization. A repeat gets the first answer, and a repeat with other content gets 409." }
        orderingKey: { type: string, maxLength: 255, description: "For `ordered` subscriptions: events that share it go one at a time." }
        recordId: { type: string, maxLength: 255, description: "Your own id of what the event is about, to search by." }
        objectType: { type: string, maxLength: 255 }
        subType: { type: string, maxLength: 255 }
        source: { type: string, maxLength: 255 }
    Receipt:
      type: object
      required: [eventId, notifications]
      properties:
        eventId: { $ref: "#/components/schemas/Id" }
        notifications: { type: integer, description: How many subscriptions get it. }
    Batch:
      type: object
      required: [events]
      properties:
        events: { type: array, minItems: 1, maxItems: 1000, items: { $ref: "#/components/schemas/NewEvent" } }
    BatchReceipts:
      type: object
      required: [items]
      properties:
        items: { type: array, description: In the order of the events., items: { $ref: "#/components/schemas/Receipt" } }
    Event:
      type: object
      required: [eventId, organizationId, productId, eventType, eventDate, createdAt, notifications]
      properties:
        eventId: { $ref: "#/components/schemas/Id" }
        organizationId: { type: string }
        productId: { type: string }
        eventType: { type: string }
        payload: { $ref: "#/components/schemas/Payload" }
        eventDate: { $ref: "#/components/schemas/Time" }
        createdAt: { $ref: "#/components/schemas/Time" }
        idempotencyKey: { type: string }
        orderingKey: { type: string }
        recordId: { type: string }
        objectType: { type: string }
        subType: { type: string }
        source: { type: string }
        traceparent: { type: string, description: The W3C trace context in which it was published. }
        notifications: { type: integer, description: How many subscriptions got it when it was published. }
        rejection: { type: string, description: Why an event that was published in SQL was sent to nobody. }
    Explanation:
      type: object
      required: [eventId, items, complete]
      properties:
        eventId: { $ref: "#/components/schemas/Id" }
        items: { type: array, items: { $ref: "#/components/schemas/Outcome" } }
        complete: { type: boolean, description: False if there may be more subscriptions than these. }
    Outcome:
      type: object
      required: [webhookId, name, organizationId, verdict, detail]
      properties:
        webhookId: { $ref: "#/components/schemas/Id" }
        name: { type: string }
        organizationId: { type: string }
        verdict: { type: string, enum: [NOTIFIED, REJECTED, INACTIVE, CREATED_LATER, SCOPE, TYPE, PRODUCT_DISABLED, FILTER, CHANGED] }
        detail: { type: string, description: A sentence for people. }
        notificationId: { $ref: "#/components/schemas/Id" }
        status: { $ref: "#/components/schemas/NotificationStatus" }
    Erasure:
      type: object
      required: [eventId, cancelled]
      properties:
        eventId: { $ref: "#/components/schemas/Id" }
        cancelled: { type: integer, description: How many of its notifications were still waiting. }
    Republished:
      type: object
      required: [eventId]
      properties:
        eventId: { $ref: "#/components/schemas/Id" }
    EventPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Event" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }

    SubscriptionStatus: { type: string, enum: [ACTIVE, INACTIVE, SUSPENDED] }
    StatusReason: { type: string, enum: [NOT_ACTIVATED, AWAITING_PROBE, REQUESTED, PROBE_SUCCEEDED, PROBES_FAILED, RETRIES_EXHAUSTED, ENDPOINT_GONE] }
    Scope:
      type: string
      enum: [SELF, DESCENDANTS, CUSTOM]
      description: Its own organization; its own and all below (the default); its own and those in `scopeData`.
    Profile: { type: string, enum: [CYBERSOURCE, VERIFONE, PAYWORKS, SIGNED_MESSAGE, STANDARD], description: The wire format. }
    PayloadMode: { type: string, enum: [FULL, METADATA], description: "`METADATA` leaves the payload out." }
    Topic:
      type: object
      required: [productId, eventTypes]
      properties:
        productId: { type: string }
        eventTypes: { type: array, minItems: 1, description: "Each is a type, `*`, or a prefix that ends in `.*`.", items: { type: string } }
    RetryPolicy:
      type: object
      required: [algorithm, firstRetry, interval, numberOfRetries, deactivateFlag, repeatSequenceCount, repeatSequenceWaitTime, multiplier, maxInterval, jitter]
      properties:
        algorithm: { type: string, enum: [ARITHMETIC, EXPONENTIAL, GEOMETRIC] }
        firstRetry: { $ref: "#/components/schemas/Duration" }
        interval: { $ref: "#/components/schemas/Duration" }
        numberOfRetries: { type: integer, minimum: 0, maximum: 1000 }
        deactivateFlag: { type: boolean, description: "Suspend and hold when the endpoint is down, in place of failing." }
        repeatSequenceCount: { type: integer, minimum: 0, maximum: 100 }
        repeatSequenceWaitTime: { $ref: "#/components/schemas/Duration" }
        multiplier: { type: number, format: double, minimum: 1, maximum: 1000 }
        maxInterval: { $ref: "#/components/schemas/Duration" }
        jitter: { type: number, format: double, minimum: 0, maximum: 1 }
    SecurityPolicy:
      type: object
      properties:
        securityType: { type: string, enum: [KEY, oAuth, oAuth_JWT] }
        digitalSignatureEnabled: { type: string, description: Always `yes`. }
        config: { $ref: "#/components/schemas/OAuthConfig" }
    OAuthConfig:
      type: object
      properties:
        oAuthURL: { type: string }
        additionalConfig: { $ref: "#/components/schemas/OAuthClaims" }
    OAuthClaims:
      type: object
      properties:
        aud: { type: string }
        client_id: { type: string }
        keyId: { type: string }
        scope: { type: string }
    RetryPolicyInput:
      type: object
      nullable: true
      description: The defaults are those of the subscription's profile.
      properties:
        algorithm: { type: string, nullable: true, enum: [ARITHMETIC, EXPONENTIAL, GEOMETRIC, null] }
        firstRetry: { nullable: true, allOf: [{ $ref: "#/components/schemas/Duration" }] }
        interval: { nullable: true, allOf: [{ $ref: "#/components/schemas/Duration" }] }
        numberOfRetries: { type: integer, nullable: true, minimum: 0, maximum: 1000 }
        deactivateFlag: { type: boolean, nullable: true, description: "Suspend and hold when the endpoint is down, in place of failing." }
        repeatSequenceCount: { type: integer, nullable: true, minimum: 0, maximum: 100 }
        repeatSequenceWaitTime: { nullable: true, allOf: [{ $ref: "#/components/schemas/Duration" }] }
        multiplier: { type: number, nullable: true, format: double, minimum: 1, maximum: 1000 }
        maxInterval: { nullable: true, allOf: [{ $ref: "#/components/schemas/Duration" }] }
        jitter: { type: number, nullable: true, format: double, minimum: 0, maximum: 1 }
    SecurityPolicyInput:
      type: object
      nullable: true
      properties:
        securityType: { type: string, nullable: true, enum: [KEY, oAuth, oAuth_JWT, null] }
        digitalSignatureEnabled: { type: string, description: Ignored. }
        config: { $ref: "#/components/schemas/OAuthConfigInput" }
    OAuthConfigInput:
      type: object
      nullable: true
      properties:
        oAuthURL: { type: string, nullable: true }
        additionalConfig: { $ref: "#/components/schemas/OAuthClaimsInput" }
    OAuthClaimsInput:
      type: object
      nullable: true
      properties:
        aud: { type: string, nullable: true }
        client_id: { type: string, nullable: true }
        keyId: { type: string, nullable: true }
        scope: { type: string, nullable: true }
    SubscriptionInput:
      type: object
      properties:
        organizationId: { type: string, description: Cannot be changed. }
        name: { type: string, nullable: true, maxLength: 255 }
        description: { type: string, nullable: true, maxLength: 2000 }
        status: { $ref: "#/components/schemas/SubscriptionStatus" }
        products: { type: array, items: { $ref: "#/components/schemas/Topic" } }
        productId: { type: string, description: "With `eventTypes`, a short form of `products`." }
        eventTypes: { type: array, items: { type: string } }
        notificationScope:
          nullable: true
          oneOf:
            - $ref: "#/components/schemas/Scope"
            - type: object
              properties:
                scope: { nullable: true, allOf: [{ $ref: "#/components/schemas/Scope" }] }
                scopeData: { type: array, nullable: true, items: { type: string } }
        scopeData: { type: array, nullable: true, maxItems: 1000, description: "For `CUSTOM`. They must lie below the subscriber, unless an operator lists them.", items: { type: string } }
        filter: { type: string, nullable: true, maxLength: 2000, description: "CEL over `payload`, `eventType` and `organizationId`. An event on which it fails does not match." }
        webhookUrl: { type: string, nullable: true, maxLength: 2048, description: "Credentials in it are sent as Basic authentication, and shown as `****`." }
        email: { type: string, nullable: true, maxLength: 254, description: "One address, in place of `webhookUrl`." }
        healthCheckUrl: { type: string, nullable: true, maxLength: 2048 }
        headers:
          type: object
          nullable: true
          description: Up to 20, sent with each notification. Replaces all of them. A value of `****` keeps the stored one, and null leaves the header out.
          additionalProperties: { type: string, nullable: true }
        securityPolicy: { $ref: "#/components/schemas/SecurityPolicyInput" }
        profile: { nullable: true, allOf: [{ $ref: "#/components/schemas/Profile" }] }
        payloadMode: { nullable: true, allOf: [{ $ref: "#/components/schemas/PayloadMode" }] }
        retryPolicy: { $ref: "#/components/schemas/RetryPolicyInput" }
        deactivateflag: { type: boolean, nullable: true, description: "The same as `retryPolicy.deactivateFlag`. If both are given, true wins." }
        maxConcurrency: { type: integer, nullable: true, minimum: 1, maximum: 256, description: "Sends at once, across all workers. The default is 16." }
        rateLimit: { type: number, format: double, nullable: true, minimum: 0, maximum: 100000, description: "Attempts a second, across all workers. 0 is no limit." }
        ordered: { type: boolean, nullable: true, description: "Notifications that share an `orderingKey`, or have none, go one at a time in publish order." }
    Subscription:
      type: object
      required:
        [webhookId, organizationId, name, description, status, statusReason, products, productId, eventTypes, notificationScope,
         scopeData, securityPolicy, profile, payloadMode, retryPolicy, maxConcurrency, ordered, createdOn, updatedOn]
      properties:
        webhookId: { $ref: "#/components/schemas/Id" }
        organizationId: { type: string }
        name: { type: string }
        description: { type: string }
        status: { $ref: "#/components/schemas/SubscriptionStatus" }
        statusReason: { $ref: "#/components/schemas/StatusReason" }
        products: { type: array, items: { $ref: "#/components/schemas/Topic" } }
        productId: { type: string, description: Of the first of `products`. }
        eventTypes: { type: array, description: Of the first of `products`., items: { type: string } }
        notificationScope: { $ref: "#/components/schemas/Scope" }
        scopeData: { type: array, items: { type: string } }
        filter: { type: string }
        filterErrors: { $ref: "#/components/schemas/FilterErrors" }
        webhookUrl: { type: string }
        email: { type: string }
        healthCheckUrl: { type: string }
        headers: { type: object, description: Each value is `****`., additionalProperties: { type: string } }
        securityPolicy: { $ref: "#/components/schemas/SecurityPolicy" }
        profile: { $ref: "#/components/schemas/Profile" }
        payloadMode: { $ref: "#/components/schemas/PayloadMode" }
        retryPolicy: { $ref: "#/components/schemas/RetryPolicy" }
        maxConcurrency: { type: integer }
        rateLimit: { type: number, format: double }
        ordered: { type: boolean }
        createdOn: { $ref: "#/components/schemas/Time" }
        updatedOn: { $ref: "#/components/schemas/Time" }
    FilterErrors:
      type: object
      description: The events on which the filter has failed since it was last changed. Absent if there are none.
      required: [count, lastError, lastEventId]
      properties:
        count: { type: integer, format: int64 }
        lastError: { type: string }
        lastEventId: { $ref: "#/components/schemas/Id" }
    StatusChange:
      type: object
      required: [status]
      properties:
        status: { $ref: "#/components/schemas/SubscriptionStatus" }
    TestResult:
      type: object
      required: [eventDate, eventType, organizationId, payloads, productId, requestType, retryNumber, transactionTraceId, webhookId, attempt]
      properties:
        eventDate: { $ref: "#/components/schemas/Time" }
        eventType: { type: string }
        organizationId: { type: string }
        payloads: { $ref: "#/components/schemas/Payload" }
        productId: { type: string }
        requestType: { type: string }
        retryNumber: { type: string }
        transactionTraceId: { $ref: "#/components/schemas/Id" }
        webhookId: { $ref: "#/components/schemas/Id" }
        attempt: { $ref: "#/components/schemas/Attempt" }
    Secret:
      type: object
      required: [secret]
      properties:
        secret: { type: string }
        keyId: { $ref: "#/components/schemas/Id" }
    HistoryEntry:
      type: object
      required: [webhookId, changedAt, actor, action, status, reason]
      properties:
        webhookId: { $ref: "#/components/schemas/Id" }
        changedAt: { $ref: "#/components/schemas/Time" }
        actor: { type: string, description: "`hookhold`, `admin token`, or `key` and the API key's id; or `portal link from` one of those." }
        action: { type: string, enum: [CREATED, EDITED, STATUS_CHANGED, SECRET_ROTATED, DELETED] }
        previousStatus: { $ref: "#/components/schemas/SubscriptionStatus" }
        status: { type: string, enum: [ACTIVE, INACTIVE, SUSPENDED, DELETED] }
        reason: { $ref: "#/components/schemas/StatusReason" }
        detail: { type: string, description: "What was seen, or which fields changed." }
    HistoryPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/HistoryEntry" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }

    NotificationStatus: { type: string, enum: [PENDING, RETRYING, HELD, DELIVERED, FAILED, CANCELLED] }
    Cause: { type: string, enum: [HTTP_STATUS, TIMEOUT, CONNECTION, DNS, TLS, BLOCKED_ADDRESS, OAUTH, SMTP, ENCODING] }
    Notification:
      type: object
      required: [notificationId, eventId, webhookId, organizationId, productId, eventType, status, attemptCount, nextAttemptAt, createdAt]
      properties:
        notificationId: { $ref: "#/components/schemas/Id" }
        eventId: { $ref: "#/components/schemas/Id" }
        webhookId: { $ref: "#/components/schemas/Id" }
        organizationId: { type: string, description: The subscriber. }
        productId: { type: string }
        eventType: { type: string }
        status: { $ref: "#/components/schemas/NotificationStatus" }
        attemptCount: { type: integer }
        nextAttemptAt: { type: string, format: date-time, nullable: true, description: "Null if it is final, held, or waiting its turn." }
        createdAt: { $ref: "#/components/schemas/Time" }
        finishedAt: { $ref: "#/components/schemas/Time" }
        payload: { $ref: "#/components/schemas/Payload" }
        attempts:
          type: array
          description: The last 1,000, oldest first. Given, like `payload`, only when one notification is read.
          items: { $ref: "#/components/schemas/Attempt" }
    NotificationPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Notification" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }
    Attempt:
      type: object
      required: [transactionTraceId, notificationId, webhookId, retryNumber, responseBody, durationMs, attemptedAt]
      properties:
        transactionTraceId: { $ref: "#/components/schemas/Id" }
        notificationId: { $ref: "#/components/schemas/Id" }
        webhookId: { $ref: "#/components/schemas/Id" }
        retryNumber: { type: integer }
        cause: { $ref: "#/components/schemas/Cause" }
        detail: { type: string }
        request: { type: string, description: "The request line and headers, without the query and with secrets masked." }
        statusCode: { type: integer, description: Absent if no answer came. }
        responseBody: { type: string, description: The first 4 KiB. }
        durationMs: { type: integer }
        attemptedAt: { $ref: "#/components/schemas/Time" }
    Failure:
      type: object
      required: [transactionTraceId, notificationId, webhookId, retryNumber, cause, responseBody, durationMs, attemptedAt, eventId, organizationId, eventType, status]
      properties:
        transactionTraceId: { $ref: "#/components/schemas/Id" }
        notificationId: { $ref: "#/components/schemas/Id" }
        webhookId: { $ref: "#/components/schemas/Id" }
        retryNumber: { type: integer }
        cause: { $ref: "#/components/schemas/Cause" }
        detail: { type: string }
        request: { type: string }
        statusCode: { type: integer }
        responseBody: { type: string }
        durationMs: { type: integer }
        attemptedAt: { $ref: "#/components/schemas/Time" }
        eventId: { $ref: "#/components/schemas/Id" }
        organizationId: { type: string, description: The subscriber. }
        eventType: { type: string }
        status: { $ref: "#/components/schemas/NotificationStatus" }
    FailurePage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Failure" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }
    ReplayInput:
      type: object
      required: [webhookId, since]
      properties:
        webhookId: { $ref: "#/components/schemas/Id" }
        since: { $ref: "#/components/schemas/Time" }
        until: { $ref: "#/components/schemas/Time" }
        status:
          type: array
          description: "Any of `FAILED` (the default), `RETRYING` and `DELIVERED`. One may be given as a plain string. With `includeMissed` it may be empty."
          items: { $ref: "#/components/schemas/NotificationStatus" }
        includeMissed: { type: boolean, description: Also send the events that were in scope while the subscription was inactive. }
    Replay:
      type: object
      required: [replayId, webhookId, organizationId, since, until, status, includeMissed, state, total, replayed, skipped, actor, createdAt]
      properties:
        replayId: { $ref: "#/components/schemas/Id" }
        organizationId: { type: string }
        webhookId: { $ref: "#/components/schemas/Id" }
        since: { $ref: "#/components/schemas/Time" }
        until: { $ref: "#/components/schemas/Time" }
        status: { type: array, description: Of the notifications that it replays., items: { $ref: "#/components/schemas/NotificationStatus" } }
        includeMissed: { type: boolean }
        state: { type: string, enum: [RUNNING, COMPLETED, CANCELLED], description: "`COMPLETED` means that all is back in line, not that it has all been delivered." }
        total: { type: integer, description: As counted at the start. }
        replayed: { type: integer }
        skipped: { type: integer, description: "Out of scope now, no longer wanted, or erased." }
        actor: { type: string }
        createdAt: { $ref: "#/components/schemas/Time" }
        finishedAt: { $ref: "#/components/schemas/Time" }
    ReplayPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Replay" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }

    OrganizationInput:
      type: object
      properties:
        organizationId: { type: string, pattern: "^[A-Za-z0-9_][A-Za-z0-9_.:@-]{0,99}$", description: Needed to create. Cannot be changed. }
        parentId: { type: string, nullable: true, description: Null or empty makes it a root. A cycle is refused. }
        name: { type: string, nullable: true, maxLength: 255 }
        products: { type: array, nullable: true, description: "The products enabled here. Null follows the parent, and at a root is all.", items: { type: string } }
    Organization:
      type: object
      required: [organizationId, parentId, name, products, enabledProducts, lineage, createdAt]
      properties:
        organizationId: { type: string }
        parentId: { type: string, nullable: true }
        name: { type: string }
        products: { type: array, nullable: true, description: As set. Null follows the parent., items: { type: string } }
        enabledProducts: { type: array, nullable: true, description: In force. Null is all., items: { type: string } }
        lineage: { type: array, description: From the root down to this one., items: { type: string } }
        createdAt: { $ref: "#/components/schemas/Time" }
    OrganizationPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Organization" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }

    EventType:
      type: object
      required: [eventName]
      properties:
        eventName: { type: string, pattern: "^[A-Za-z0-9_][A-Za-z0-9_.:@/ -]{0,199}$" }
        description: { type: string, maxLength: 2000 }
        payloadEncryption: { type: boolean, description: Its payloads never go out in clear. }
        schema: { description: "A JSON Schema that its payloads must match. It may not refer to other documents." }
    ProductInput:
      type: object
      required: [eventTypes]
      properties:
        productId: { type: string, description: "If given, the one in the path." }
        productName: { type: string, maxLength: 255 }
        eventTypes: { type: array, minItems: 1, maxItems: 1000, items: { $ref: "#/components/schemas/EventType" } }
    Product:
      type: object
      required: [productId, productName, eventTypes]
      properties:
        productId: { type: string }
        productName: { type: string }
        eventTypes: { type: array, items: { $ref: "#/components/schemas/EventType" } }
    ProductPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/Product" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }

    Role: { type: string, enum: [operator, publisher, admin, viewer] }
    APIKeyInput:
      type: object
      required: [role]
      properties:
        role: { $ref: "#/components/schemas/Role" }
        name: { type: string, maxLength: 255 }
        organizationId: { type: string, description: "Binds it to this subtree. The default is the caller's own, if it has one." }
        expiresAt: { $ref: "#/components/schemas/Time" }
        certificate: { type: string, description: "An RSA certificate, as base64 DER or PEM, for JWTs signed with RS256." }
    APIKey:
      type: object
      required: [keyId, role, createdAt, expiresAt]
      properties:
        keyId: { $ref: "#/components/schemas/Id" }
        name: { type: string }
        role: { $ref: "#/components/schemas/Role" }
        organizationId: { type: string }
        createdAt: { $ref: "#/components/schemas/Time" }
        expiresAt: { $ref: "#/components/schemas/Time" }
        revokedAt: { $ref: "#/components/schemas/Time" }
        certificate: { type: string, description: Base64 DER. }
        token: { type: string, description: Shown only when the key is made. }
        secret: { type: string, description: "Base64, for signing requests. Shown only when the key is made." }
    APIKeyPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/APIKey" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }
    PortalLinkInput:
      type: object
      required: [organizationId]
      properties:
        organizationId: { type: string, description: The subtree that its holder sees. }
        role: { type: string, enum: [admin, viewer], description: The default is `viewer`. }
    PortalLink:
      type: object
      required: [url, expiresAt]
      properties:
        url: { type: string }
        expiresAt: { $ref: "#/components/schemas/Time" }
    KeyRequest:
      type: object
      required: [clientRequestAction, keyInformation]
      properties:
        clientRequestAction: { type: string, enum: [CREATE, STORE] }
        keyInformation: { $ref: "#/components/schemas/KeyInput" }
    KeyInput:
      type: object
      required: [organizationId]
      properties:
        organizationId: { type: string }
        keyType: { type: string, description: "If given, `sharedSecret` for `CREATE` and `oAuthClientCredentials` for `STORE`." }
        clientKeyId: { type: string, description: The OAuth client's id. }
        key: { type: string, description: The OAuth client's secret. }
        pub: { type: string, description: "For `keys-asym`: an RSA certificate of at least 2048 bits, as base64 DER or PEM." }
        expiryDuration: { type: integer, minimum: 1, maximum: 3650, description: "In days. The default is 365, or a certificate's own end." }
        provider: { type: string, description: Only echoed. }
        tenant: { type: string, description: Only echoed. }
    KeyReply:
      type: object
      required: [submitTimeUtc, status, keyInformation]
      properties:
        submitTimeUtc: { $ref: "#/components/schemas/Time" }
        status: { type: string }
        keyInformation: { $ref: "#/components/schemas/KeyInformation" }
    KeyInformation:
      type: object
      required: [organizationId, keyId, keyType, status, expirationDate]
      properties:
        organizationId: { type: string }
        keyId: { $ref: "#/components/schemas/Id" }
        key: { type: string, description: "The signature key, in base64." }
        clientKeyId: { type: string }
        keyType: { type: string }
        status: { type: string }
        expirationDate: { $ref: "#/components/schemas/Time" }
        provider: { type: string }
        tenant: { type: string }
    JWKS:
      type: object
      required: [keys]
      properties:
        keys: { type: array, items: { $ref: "#/components/schemas/JWK" } }
    JWK:
      type: object
      required: [kty, use, alg, kid, "n", e]
      properties:
        kty: { type: string }
        use: { type: string }
        alg: { type: string }
        kid: { $ref: "#/components/schemas/Id" }
        "n": { type: string }
        e: { type: string }
    PublicKey:
      type: object
      required: [kid, value, alg]
      properties:
        kid: { $ref: "#/components/schemas/Id" }
        value: { type: string, description: "A SubjectPublicKeyInfo, as base64 DER." }
        alg: { type: string, description: Always `RSA`. }
    SigningKeyInput:
      type: object
      properties:
        signsAfter: { $ref: "#/components/schemas/Duration" }
    SigningKey:
      type: object
      required: [kid, status, value, createdAt, signsFrom]
      properties:
        kid: { $ref: "#/components/schemas/Id" }
        status: { type: string, enum: [UPCOMING, SIGNING, RETIRED] }
        value: { type: string, description: "A SubjectPublicKeyInfo, as base64 DER." }
        createdAt: { $ref: "#/components/schemas/Time" }
        signsFrom: { $ref: "#/components/schemas/Time" }
    SigningKeyPage:
      type: object
      required: [items, nextCursor]
      properties:
        items: { type: array, items: { $ref: "#/components/schemas/SigningKey" } }
        nextCursor: { $ref: "#/components/schemas/NextCursor" }
    Resealed:
      type: object
      required: [resealed]
      properties:
        resealed: { type: integer, description: How many secrets were under another key. }
