routes:
  - { method: GET, path: /health, public: true }
  - { method: GET, path: "/w/{tenant}/docs/{resource}", permission: doc.view }
  - { method: [PUT, PATCH], path: "/w/{tenant}/docs/{resource}/**", permission: doc.edit }
  - { method: POST, path: "/w/{tenant}/docs", permission: doc.create, metered: true }
