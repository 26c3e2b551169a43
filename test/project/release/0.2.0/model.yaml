extends: dify
types:
  folder:
    actions: [view, add, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], editor: [view, add, edit] }
  doc:
    actions: [view, comment, edit, share, delete, create]
    parents: [folder]
    levels: { viewer: [view], commenter: [view, comment], editor: [view, comment, edit] }
    reach: { share: created, delete: created }
    default_visibility: only_me
permissions: [report.export]
roles:
  admin:
    permissions: [folder.*, doc.*, report.export]
    reach: { folder.*: all, doc.*: all, doc.edit: shared }
  normal:
    permissions: [folder.*, doc.*]
  analyst:
    permissions: [tenant.view, report.export]
  guest:
    permissions: [tenant.view, doc.view, doc.comment]
    guest: true
    labels: { en: guest, zh: 访客 }
